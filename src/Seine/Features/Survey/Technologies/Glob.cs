namespace Seine.Technologies;

/// <summary>
/// A pattern of the built-in rules: text in any case, with <c>*</c> for any run, <c>^</c> for the start and <c>{v}</c> for a
/// version. At the very end, <c>{v}</c> is the end of a word and a version if one follows. Unlike a regular expression it costs
/// nothing to build, so a crawl of one small site does not notice its rules.
/// </summary>
internal sealed class Glob(string source) : IPattern
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
    private const int LongestVersion = 24;

    private readonly string[][] parts = Array.ConvertAll(source.TrimStart('^').Split('*'), part => part.Split("{v}"));

    public IReadOnlyList<string> Literals
    {
        get
        {
            var longest = "";
            foreach (var part in parts)
            {
                foreach (var literal in part)
                {
                    longest = literal.Length > longest.Length ? literal : longest;
                }
            }

            return [longest];
        }
    }

    public PatternMatch? Match(string text)
    {
        var whole = new PatternMatch(0, 0, null);
        for (var i = 0; i < parts.Length; i++)
        {
            if (Find(text, whole.End, parts[i], isAnchored: i == 0 && source[0] == '^') is not { } found)
            {
                return null;
            }

            whole = new(i == 0 ? found.Start : whole.Start, found.End, whole.Version ?? found.Version);
        }

        return whole;
    }

    public override string ToString() => source;

    private static PatternMatch? Find(string text, int from, string[] part, bool isAnchored)
    {
        for (; from <= text.Length && text.IndexOf(part[0], from, AnyCase) is >= 0 and var at; from = at + 1)
        {
            if (isAnchored && at > 0)
            {
                return null;
            }

            var end = at + part[0].Length;
            if ((part is [_, var after] ? WithVersion(text, at, end, after) : new(at, end, null)) is { } match)
            {
                return match;
            }
        }

        return null;
    }

    private static PatternMatch? WithVersion(string text, int start, int end, string after)
    {
        var rest = text.AsSpan(end, Math.Min(text.Length - end, LongestVersion));
        var gap = after.Length > 0 ? 0 : rest.Length - rest.TrimStart(" /-:(vV").Length;
        var length = VersionLength(rest[gap..]);
        var next = end + gap + length;
        if (length > 0 && text.AsSpan(next).StartsWith(after, AnyCase))
        {
            return new(start, next + after.Length, text[(end + gap)..next]);
        }

        var cutsWord = end > 0 && char.IsLetter(text[end - 1]) && rest is [var following, ..] && char.IsLetter(following);
        return after.Length > 0 || cutsWord ? null : new(start, end, null);
    }

    /// <summary>Reads 7, 1.22.1, 1.0.2k or 2022-07-31a. A hash or a time stamp is no version.</summary>
    private static int VersionLength(ReadOnlySpan<char> text)
    {
        var digits = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var other ? other : text.Length;
        if (digits is 0 or > 4)
        {
            return 0;
        }

        var (length, separator) = (digits, digits == 4 && text[digits..] is ['-', ..] ? '-' : '.');
        while (text[length..] is [>= '0' and <= '9', ..]
            || (text[length..] is [var mark, >= '0' and <= '9', ..] && mark == separator))
        {
            length++;
        }

        var isLetterNext = text[length..] is [var next, ..] && char.IsLetter(next);
        var isLastLetter = isLetterNext && !(text[(length + 1)..] is [var after, ..] && char.IsLetterOrDigit(after));
        return length == digits ? isLetterNext ? 0 : length : isLastLetter ? length + 1 : length;
    }
}
