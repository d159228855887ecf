using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>
/// Finds URLs that are made up without end, by the pages that they give. A family is the URLs of one shape, and a page is barren
/// if it says nothing that another of its family has not. Whatever a real page leads to is fetched, and a family earns patience
/// with each new thing that it says or leads to.
/// </summary>
internal sealed class RepeatingPatterns(Func<string, string> domainOf)
{
    // Without a date, a query or a new host to raise suspicion, a large site and a trap differ only in their size. These count
    // pages that differ in nothing but their numbers, and a page with the very same text counts as ten.
    private const int LongestChain = 10_000;
    private const int LargestBrood = 250_000;
    private const int SameTextWeight = 10;

    private readonly RecentCache<string, Family> families = new(Trap.Memory / 5);
    private readonly RecentCache<ulong, ulong> firstSaidBy = new(Trap.Memory * 2);
    private readonly RecentCache<ulong, (int Chain, Family Family)> barren = new(Trap.Memory);

    /// <summary>Returns whether the page said something new.</summary>
    public bool Record(Candidate candidate, string shape, ContentHashes substance, bool isDated)
    {
        if (!families.TryGet(shape, out var family))
        {
            families.Set(shape, family = new Family());
        }

        var url = Trap.Hash(candidate.Url.Href);
        var sameText = substance.Wording != 0 && WasSaid(Trap.Hash(shape) ^ substance.Wording, url);
        if (!WasSaid(Trap.Hash(shape) + substance.Gist, url))
        {
            family.BringNews();
            return true;
        }

        var (referrer, weight) = (ReferrerOf(candidate), sameText ? SameTextWeight : 1);
        var chain = referrer is { } before && before.Family.News == before.Family.NewsAtLastLink ? before.Chain : 0;
        referrer?.Family.NewsAtLastLink = referrer.Value.Family.News;
        barren.Set(url, (chain + weight, family));
        family.Brood += IsFromItsOwnFamily(candidate, shape) ? weight : 0;
        if (referrer is not null && Suspicion(candidate, shape, isDated, sameText) is { } verdict)
        {
            (family.Suspect, family.Verdict) = (family.Suspect + 1, verdict);
        }
        else if (referrer is { Family: { Suspect: > 0 } listing } && listing != family && substance.Wording != 0 && !sameText)
        {
            // Listings that read alike are cleared by their items, even by those that differ in nothing but their numbers.
            listing.Suspect--;
        }

        return false;
    }

    /// <summary>A page has said something new, to the credit of the barren page that led to it.</summary>
    public void Credit(Candidate candidate) => ReferrerOf(candidate)?.Family.BringNews();

    public Reason? Judge(Candidate candidate, string shape)
    {
        if (!families.TryGet(shape, out var family))
        {
            return null;
        }

        var chain = ReferrerOf(candidate)?.Chain;
        if (chain is not null && family.Suspect > Trap.Patience + Trap.PatienceEarned * family.News)
        {
            return family.Verdict;
        }

        return chain >= LongestChain || (family.Brood >= LargestBrood && IsFromItsOwnFamily(candidate, shape))
            ? Trap.Because("trap_endless", $"an endless series of pages like {shape} that say nothing new")
            : null;
    }

    private Reason? Suspicion(Candidate candidate, string shape, bool isDated, bool sameText) =>
        isDated ? Trap.Because("trap_calendar", $"an endless calendar: pages like {shape} differ only in their dates")
        : IsOnASiblingHost(candidate)
            ? Trap.Because("trap_subdomains", $"wildcard subdomains: pages like {shape} are the same on every host")
        : candidate.Descends() && RepeatsAFolder(candidate.Url)
            ? Trap.Because("trap_repeating_url", $"relative links that lead ever deeper under {shape} to the same pages")
        : sameText && (shape.Contains('?') || shape.AsSpan(1).Contains('*'))
            ? Trap.Because("trap_endless", $"an endless supply of URLs like {shape} for the same pages")
        : null;

    private bool IsOnASiblingHost(Candidate candidate) =>
        candidate.ChangesHost() && domainOf(WebUrl.FromHref(candidate.Referrer!).Host) == domainOf(candidate.Url.Host);

    private static bool RepeatsAFolder(WebUrl url) => url.Path.Split('/', StringSplitOptions.RemoveEmptyEntries)
        .CountBy(segment => segment)
        .Any(count => count.Value > 1 && !count.Key.All(char.IsAsciiDigit));

    // This goes by the URLs alone, since a tree grows too wide for its pages to be remembered until their links are due.
    private bool IsFromItsOwnFamily(Candidate candidate, string shape) => candidate.Descends()
        || (candidate.Referrer is { } referrer && UrlShape.Of(new Candidate(WebUrl.FromHref(referrer)), domainOf) == shape);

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

    private sealed class Family
    {
        /// <summary>The pages that said something new, and those that its barren pages led to.</summary>
        public long News { get; private set; }

        /// <summary>A chain starts afresh whenever the family has brought news since its last link.</summary>
        public long NewsAtLastLink { get; set; }

        /// <summary>The barren pages that its own pages have led to since its last news.</summary>
        public long Brood { get; set; }

        /// <summary>The barren pages, found from barren pages, that look like a trap's.</summary>
        public long Suspect { get; set; }

        public Reason? Verdict { get; set; }

        public void BringNews() => (News, Brood) = (News + 1, 0);
    }
}
