using System.Text.RegularExpressions;
using Seine.Frontier;
using Seine.Parsing;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>
/// Finds URLs that are made up without end, by the pages that they give. A family is the URLs of one shape, and a page is barren
/// if it says nothing that another of its family has not. Only links from barren pages are ever refused, so whatever a real
/// page leads to is fetched. A family earns patience with each new thing that it says or leads to.
/// </summary>
internal sealed partial class BarrenFamilies(Func<string, string> domainOf)
{
    private const int Patience = 150;
    private const int PatienceEarned = 5;
    private const int YearsPlanned = 3;

    // Without a date, a query or a new host to raise suspicion, a large site and a trap differ only in how long their chains
    // are: 1,000 pages in a row with one text, or 10,000 that differ in nothing but their numbers.
    private const int LongestChain = 10_000;
    private const int SameTextSteps = 10;

    private readonly RecentCache<string, Family> families = new(Trap.Memory / 5);
    private readonly RecentCache<ulong, ulong> firstSaidBy = new(Trap.Memory * 2);
    private readonly RecentCache<ulong, (int Chain, Family Family)> barren = new(Trap.Memory);

    /// <summary>Only a URL with something variable in it can be one of an endless family.</summary>
    public static bool MayBelong(Candidate candidate) => candidate.Depth > 0 && candidate.Role == UrlRole.Page
        && (candidate.Url.PathAndQuerySpan.ContainsAnyInRange('0', '9') || !candidate.Url.QuerySpan.IsEmpty
            || ChangesHost(candidate)
            || Descends(candidate));

    /// <summary>Does the reading on the caller's thread, and returns the step that records it.</summary>
    public Action Observe(Candidate candidate, ParsedPage page, Substance substance, int thisYear)
    {
        var shape = ShapeOf(candidate);
        var heading = $"{page.Title}\n{page.Text.AsSpan(0, Math.Min(page.Text.Length, 80))}";
        var (datedUrl, datedHeading) = (DatedUrl().IsMatch(candidate.Url.PathAndQuerySpan), DatedHeading().IsMatch(heading));

        // A clock, a counter or a weekly fixture makes each page of a calendar differ, but nobody has news of the far future.
        var isFarOff = datedUrl && datedHeading && int.TryParse(Year().Match(heading).ValueSpan, out var year)
            && year > thisYear + YearsPlanned && candidate.Url.PathAndQuerySpan.Contains($"{year}", StringComparison.Ordinal);
        return () => Record(candidate, shape, isFarOff ? default : substance, datedUrl || datedHeading);
    }

    /// <summary>A page that belongs to no family is news too, to the credit of the barren page that led to it.</summary>
    public void Credit(Candidate candidate)
    {
        if (ReferrerOf(candidate) is var (_, family))
        {
            family.News++;
        }
    }

    public Reason? Judge(Candidate candidate)
    {
        if (ReferrerOf(candidate) is not var (chain, _) || !MayBelong(candidate)
            || !families.TryGet(ShapeOf(candidate), out var family))
        {
            return null;
        }

        return family.Suspect > Patience + PatienceEarned * family.News ? family.Verdict
            : chain >= LongestChain
            ? Trap.Because("trap_endless", $"an endless series of pages like {family.Shape} that say nothing new")
            : null;
    }

    private void Record(Candidate candidate, string shape, Substance substance, bool dated)
    {
        if (!families.TryGet(shape, out var family))
        {
            families.Set(shape, family = new Family(shape));
        }

        var url = Trap.Hash(candidate.Url.Href);
        var sameText = substance.Wording != 0 && WasSaid(Trap.Hash(shape) ^ substance.Wording, url);
        if (!WasSaid(Trap.Hash(shape) + substance.Gist, url))
        {
            family.News++;
            Credit(candidate);
            return;
        }

        var referrer = ReferrerOf(candidate);
        var chain = referrer is { } before && before.Family.News == before.Family.NewsAtLastLink ? before.Chain : 0;
        referrer?.Family.NewsAtLastLink = referrer.Value.Family.News;
        barren.Set(url, (chain + (sameText ? SameTextSteps : 1), family));
        if (referrer is not null && Suspicion(candidate, shape, dated, sameText) is { } verdict)
        {
            (family.Suspect, family.Verdict) = (family.Suspect + 1, verdict);
        }
        else if (referrer is { Family: { Suspect: > 0 } listing } && listing != family && substance.Wording != 0 && !sameText)
        {
            // Listings that read alike are cleared by their items, even by those that differ in nothing but their numbers.
            listing.Suspect--;
        }
    }

    private Reason? Suspicion(Candidate candidate, string shape, bool dated, bool sameText) =>
        dated ? Trap.Because("trap_calendar", $"an endless calendar: pages like {shape} differ only in their dates")
        : ChangesHost(candidate) && candidate.Referrer is { } from
        && domainOf(WebUrl.FromHref(from).Host) == domainOf(candidate.Url.Host)
            ? Trap.Because("trap_subdomains", $"wildcard subdomains: pages like {shape} are the same on every host")
        : Descends(candidate) && candidate.Url.Path.Split('/', StringSplitOptions.RemoveEmptyEntries) is var segments
            && segments.CountBy(segment => segment).Any(count => count.Value > 1 && !count.Key.All(char.IsAsciiDigit))
            ? Trap.Because("trap_repeating_url", $"relative links that lead ever deeper under {shape} to the same pages")
        : sameText && (shape.Contains('?') || shape.AsSpan(1).Contains('*'))
            ? Trap.Because("trap_endless", $"an endless supply of URLs like {shape} for the same pages")
        : null;

    private bool WasSaid(ulong saying, ulong url)
    {
        if (firstSaidBy.TryGet(saying, out var first))
        {
            return first != url;
        }

        firstSaidBy.Set(saying, url);
        return false;
    }

    private (int Chain, Family Family)? ReferrerOf(Candidate candidate) =>
        barren.TryGet(Trap.Hash(candidate.Referrer), out var referrer) ? referrer : null;

    /// <summary>Whether the URL lies in a folder below its referrer's, which is not the root.</summary>
    private static bool Descends(Candidate candidate)
    {
        var referrer = candidate.Referrer.AsSpan();
        var folder = referrer[..(referrer.LastIndexOf('/') + 1)];
        var url = candidate.Url;
        return folder.Length > url.Origin.Length + 1 && url.QuerySpan.IsEmpty && url.Href.AsSpan().StartsWith(folder)
            && url.Href.AsSpan(folder.Length).Contains('/');
    }

    private static bool ChangesHost(Candidate candidate) =>
        candidate.Referrer is { } referrer
            && !referrer.AsSpan(referrer.IndexOf('/') + 2).StartsWith(candidate.Url.Authority + "/");

    /// <summary>Such as <c>*.example.com/events/#-#?view</c>: subdomains, numbers, tokens and values are left out.</summary>
    private string ShapeOf(Candidate candidate)
    {
        var url = candidate.Url;
        if (Descends(candidate))
        {
            return $"{url.Authority}/…";
        }

        var domain = domainOf(url.Host);
        var path = Variable().Replace(url.Path, part => Trap.IsToken(part.ValueSpan) ? "*" : "#");
        var names = url.Query.Split('?', '&').Skip(1).Select(pair => Variable().Replace(pair.Split('=')[0], "#")).Distinct()
            .Order();
        return $"{(url.Host == domain ? "" : "*.")}{domain}{path}{(url.QuerySpan.IsEmpty ? "" : "?")}{string.Join('&', names)}";
    }

    [GeneratedRegex("(?<![A-Za-z0-9])[A-Za-z]*[0-9][A-Za-z0-9]*")]
    private static partial Regex Variable();

    [GeneratedRegex(
        @"(?<![0-9])(1[6-9]|2[0-9])[0-9]{2}[-/_.][01]?[0-9](?![0-9])|calend|kalend|agenda|(?<![a-z])(cal|year|month|week|day|date|ym)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DatedUrl();

    [GeneratedRegex(
        @"calend|kalend|\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.? ([0-9]{1,2},? )?[0-9]{4}\b|\b[0-9]{4}(-[01][0-9]\b|年)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DatedHeading();

    [GeneratedRegex("(?<![0-9])[0-9]{4}(?![0-9])")]
    private static partial Regex Year();

    private sealed class Family(string shape)
    {
        public string Shape => shape;

        /// <summary>The pages that said something new, and those that its barren pages led to.</summary>
        public long News { get; set; }

        /// <summary>A chain starts afresh whenever the family has brought news since its last link.</summary>
        public long NewsAtLastLink { get; set; }

        /// <summary>The barren pages, found from barren pages, that look like a trap's.</summary>
        public long Suspect { get; set; }

        public Reason? Verdict { get; set; }
    }
}
