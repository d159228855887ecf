using System.Buffers;
using System.Globalization;
using System.Text;

namespace Seine.Robots;

/// <summary>One spelling for the paths in rules and in URLs, so that they compare character by character.</summary>
internal static class PathSpelling
{
    // What a URL may or may not have encoded, and the two characters that a rule can name only by their encoding.
    private static readonly SearchValues<char> Respelled = SearchValues.Create("% \"'<>^`{|}*$");

    /// <param name="decode">Whether encoded letters, digits and <c>-._~</c> become plain.</param>
    public static ReadOnlySpan<char> Normalize(ReadOnlySpan<char> path, bool decode, bool keepStars = false)
    {
        if (!path.ContainsAny(Respelled))
        {
            return path;
        }

        var spelled = new StringBuilder(path.Length + 8);
        while (path.IndexOfAny(Respelled) is >= 0 and var next)
        {
            spelled.Append(path[..next]);
            var value = path[next];
            path = path[(next + 1)..];
            if (value == '%' && path is [var high, var low, ..] && char.IsAsciiHexDigit(high) && char.IsAsciiHexDigit(low))
            {
                value = (char)byte.Parse(path[..2], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
                path = path[2..];
            }
            else if (value == '%' || (value == '*' && keepStars))
            {
                // A lone percent sign stays, since a rule such as "/*%" means any encoded character.
                spelled.Append(value);
                continue;
            }

            _ = decode && (char.IsAsciiLetterOrDigit(value) || value is '-' or '.' or '_' or '~')
                ? spelled.Append(value)
                : spelled.Append(CultureInfo.InvariantCulture, $"%{(int)value:X2}");
        }

        return spelled.Append(path).ToString();
    }
}
