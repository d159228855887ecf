using System.Globalization;
using System.Text.RegularExpressions;
using Seine.Parsing;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>The signs that a page stands for a day or a month.</summary>
/// <param name="Year">The year of the date in its heading, or else in its URL.</param>
/// <param name="IsCertain">Both name that year.</param>
internal sealed partial record PageDate(int? Year, bool IsCertain)
{
    private const int HeadingLength = 80;
    private const string AYear = "(?<![0-9])(?<year>(1[5-9]|2[0-9])[0-9]{2})(?![0-9])";
    private const string AMonth = "(?<![0-9])(0?[1-9]|1[0-2])(?![0-9])";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>Null for a page that shows no such sign.</summary>
    public static PageDate? Of(WebUrl url, ParsedPage page)
    {
        var path = url.PathAndQuery;
        var heading = $"{page.Title}\n{page.Opening(HeadingLength)}";
        if (DateInHeading().Match(heading).Groups["year"] is { Success: true } named)
        {
            return InYear(named.Value, isCertain: path.Contains(named.Value, StringComparison.Ordinal));
        }

        if (DateInUrl().Match(path).Groups["year"] is { Success: true } linked)
        {
            return InYear(linked.Value, isCertain: heading.Contains(linked.Value, StringComparison.Ordinal));
        }

        return CalendarInUrl().IsMatch(path) || CalendarInHeading().IsMatch(heading) ? new(null, IsCertain: false) : null;
    }

    private static PageDate InYear(string year, bool isCertain) => new(int.Parse(year, CultureInfo.InvariantCulture), isCertain);

    [GeneratedRegex(
        $@"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{{0,6}}\.? ([0-9]{{1,2}},? )?{AYear}|{AYear}(-{AMonth}|年)",
        AnyCase)]
    private static partial Regex DateInHeading();

    [GeneratedRegex($"{AYear}[-/_.]{AMonth}(?![a-f])|(?<![a-z])(y|yr|year|jahr)[=/]{AYear}", AnyCase)]
    private static partial Regex DateInUrl();

    [GeneratedRegex(@"calend|kalend|^(week|month) -?[0-9]", AnyCase | RegexOptions.Multiline)]
    private static partial Regex CalendarInHeading();

    [GeneratedRegex("calend|kalend|agenda|(?<![a-z])(cal|year|month|week|day|date|ym)(?![a-z])", AnyCase)]
    private static partial Regex CalendarInUrl();
}
