using System.Globalization;
using System.Text.RegularExpressions;

namespace Seine.Diffs;

/// <summary>
/// Tells an edit from what a server writes afresh into every response. A page with no tidy main element leaves its footer in
/// the main text, so this looks at the text itself. A difference is noise only where a stamp or a token gives way to another
/// in a line that is otherwise the same, and that line is a label or stands at the page's edge. A word is never noise.
/// </summary>
internal static partial class Noise
{
    private const int LongestLine = 200;
    private const int HeadLines = 2;
    private const int FootLines = 5;

    /// <summary>A line with more words than this around its stamps is a sentence, unless it names itself as a stamp.</summary>
    private const int MostWords = 4;

    /// <param name="now">When the newer text was fetched.</param>
    public static bool IsAllThatDiffers(string before, string after, DateTimeOffset now)
    {
        var (old, next) = (Lines(before), Lines(after));
        if (old.Length != next.Length)
        {
            return string.Join(' ', old) == string.Join(' ', next);
        }

        return Enumerable.Range(0, old.Length).All(i => old[i] == next[i]
            || (old.Length > 1 && IsNoise(old[i], next[i], atEdge: i < HeadLines || i >= old.Length - FootLines, now)));
    }

    private static string[] Lines(string text) =>
    [
        .. text.Split('\n').Select(line => Space().Replace(line, " ").Trim())
            .Where(line => line.Length > 0 && !(line.Length <= LongestLine && Advert().IsMatch(line))),
    ];

    private static bool IsNoise(string old, string next, bool atEdge, DateTimeOffset now)
    {
        if (next.Length > LongestLine || old.Length > LongestLine)
        {
            return false;
        }

        (old, next) = (NamedToken().Replace(old, "$1#"), NamedToken().Replace(next, "$1#"));
        if (old == next || Masked(old) != Masked(next))
        {
            return old == next;
        }

        var isBare = Letters().Count(Masked(next)) <= MostWords;
        bool Steady(Func<string, string> mask) => mask(old) == mask(next);
        var showsClock = ShowsToday(next, now) || (isBare && Seconds().IsMatch(next));
        var hasToken = Token().IsMatch(next) && !Checksum().IsMatch(next);
        return (StampLabel().IsMatch(next) && ((atEdge && !next.EndsWith('.')) || isBare || showsClock))
            || (atEdge && showsClock && Steady(line => Stamp().Replace(Token().Replace(line, "#"), "#")))
            || (hasToken && atEdge && isBare && Steady(line => Token().Replace(line, "#")))
            || (isBare && Steady(line => Ago().Replace(line, "#")));
    }

    private static string Masked(string line) =>
        Number().Replace(Stamp().Replace(Token().Replace(Ago().Replace(line, "#"), "#"), "#"), "#");

    /// <summary>Whether a line has the year and the day of the fetch in some time zone, however the date is spelt.</summary>
    private static bool ShowsToday(string line, DateTimeOffset now)
    {
        var numbers = Digits().Matches(line).Select(match => int.Parse(match.ValueSpan, CultureInfo.InvariantCulture)).ToList();
        DateTimeOffset[] days = [now.AddHours(-12), now, now.AddHours(14)];
        return days.Any(day => numbers.Contains(day.Year) && numbers.Contains(day.Day) && (numbers.Contains(day.Month)
            || line.Contains(day.ToString("MMM", CultureInfo.InvariantCulture), StringComparison.OrdinalIgnoreCase)));
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Space();

    [GeneratedRegex(@"\p{L}{2,}")]
    private static partial Regex Letters();

    [GeneratedRegex("[0-9]{1,9}")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\d+(?:[.,]\d+)*")]
    private static partial Regex Number();

    [GeneratedRegex(@"\d:\d\d:\d\d")]
    private static partial Regex Seconds();

    /// <summary>A date, a time of day, or both.</summary>
    [GeneratedRegex(
        @"(?:(?:\d{1,4}[-/.年]\d{1,2}[-/.月]\d{1,4}日?T?|\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?Z?"
        + @"|\b(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?,? (?=\d|[a-z]+\.? \d)"
        + @"|(?:\d{1,2}(?:st|nd|rd|th)? )?\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?,? "
        + @"\d{1,4}(?:st|nd|rd|th)?(?:,? \d{4})?),? ?)+",
        RegexOptions.IgnoreCase)]
    private static partial Regex Stamp();

    /// <summary>A Unix time, a UUID, or a run of letters and digits that turns from one to the other as no name does.</summary>
    [GeneratedRegex(
        @"\b1\d{9}(?:\d{3}){0,3}(?:\.\d+)?\b|\b[0-9a-f]{8}-[0-9a-f-]{27}\b|\b[0-9a-f]{12,}\b"
        + @"|(?<![\w+/-])(?=[\w+/-]*\d[a-z]+\d)[a-z0-9_+/-]{8,}=*(?![\w:])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Token();

    [GeneratedRegex(@"\b(?:\d+|an?) (?:second|minute|min|hour|day|week|month)s? ago\b|\bjust now\b", RegexOptions.IgnoreCase)]
    private static partial Regex Ago();

    [GeneratedRegex(
        @"\b(?:(?:generated|rendered|cached|retrieved)(?: at| on| in|:)? (?=\d|\w+,? \d)"
        + @"|(?:served|loaded|built) in [\d.,]+ ?(?:ms|s|sec)|last (?:updated?|modified|refreshed|checked)"
        + @"|(?:server|current|load|render) time|timestamp:|views:|visitors?(?::| number| #))"
        + @"|^(?:©|copyright\b)",
        RegexOptions.IgnoreCase)]
    private static partial Regex StampLabel();

    [GeneratedRegex(
        @"((?:token|nonce|csrf|(?:request|trace|ray|session|correlation)[ _-]?id)(?: ?[:=#] ?| (?=\S{8}))|session ?[:=] ?)"
        + @"(?=[\w+/-]*\d|[a-f]{8}|[\w+/-]{16})[\w+/-]{4,}=*",
        RegexOptions.IgnoreCase)]
    private static partial Regex NamedToken();

    [GeneratedRegex(
        @"\b(?:sha-?\d*(?:sum)?|md5|checksum|digest|hash|commit|fingerprint|key|version|release|code|model|isbn|tel|phone)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex Checksum();

    [GeneratedRegex(@"^\[?(?:ad|advert|advertisement|sponsored(?: content| link| by)?|anzeige|publicité|publicidad)\s?[:\]–—]",
        RegexOptions.IgnoreCase)]
    private static partial Regex Advert();
}
