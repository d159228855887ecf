using System.Globalization;

namespace Seine.Units;

/// <summary>A number that is not negative, followed by a unit.</summary>
internal static class Quantity
{
    /// <summary>
    /// Reads one off the front of the text. Returns its unit in lower case, or null where no number stands there.
    /// </summary>
    public static string? Take(ref ReadOnlySpan<char> text, out double number)
    {
        var digits = TakeWhile(ref text, c => char.IsAsciiDigit(c) || c == '.');
        var unit = TakeWhile(ref text, char.IsAsciiLetter);
        return double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out number)
            ? unit.ToLowerInvariant()
            : null;
    }

    private static string TakeWhile(ref ReadOnlySpan<char> text, Func<char, bool> belongs)
    {
        var length = 0;
        while (length < text.Length && belongs(text[length]))
        {
            length++;
        }

        var taken = text[..length].ToString();
        text = text[length..].TrimStart();
        return taken;
    }
}
