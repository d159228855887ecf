using System.Text.RegularExpressions;
using Seine.Parsing;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>The signs that a page stands for a day or a month.</summary>
/// <param name="Year">The year that its heading names, or else its URL.</param>
/// <param name="IsCertain">Both are dated, and name that year.</param>
internal sealed partial record PageDate(int? Year, bool IsCertain)
{
    private const int HeadingLength = 80;

    /// <summary>Null for a page that shows no such sign.</summary>
    public static PageDate? Of(WebUrl url, ParsedPage page)
    {
        var path = url.PathAndQuery;
        var heading = $"{page.Title}\n{page.Text.AsSpan(0, Math.Min(page.Text.Length, HeadingLength))}";
        var (inUrl, inHeading) = (DatedUrl().IsMatch(path), DatedHeading().IsMatch(heading));
        if (!inUrl && !inHeading)
        {
            return null;
        }

        // A heading may name other years too, as a site's "since 1887" does.
        var named = inHeading ? FourDigits().Matches(heading).Select(match => match.Value).ToList() : [];
        var shared = named.Find(path.Contains);
        return int.TryParse(shared ?? named.LastOrDefault() ?? FourDigits().Match(path).Value, out var year)
            ? new(year, IsCertain: inUrl && shared is not null)
            : new(null, IsCertain: false);
    }

    [GeneratedRegex(
        "(?<![0-9])(1[5-9]|2[0-9])[0-9]{2}[-/_.][01]?[0-9](?![0-9])|calend|kalend|agenda"
        + "|(?<![a-z])(cal|year|month|week|day|date|ym)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DatedUrl();

    [GeneratedRegex(
        @"calend|kalend|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.? ([0-9]{1,2},? )?[0-9]{4}\b"
        + @"|\b[0-9]{4}([-/][01]?[0-9]\b|年)|\b[01]?[0-9][./][0-9]{4}\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DatedHeading();

    [GeneratedRegex("(?<![0-9])[0-9]{4}(?![0-9])")]
    private static partial Regex FourDigits();
}
