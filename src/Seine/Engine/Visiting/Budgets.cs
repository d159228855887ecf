using Seine.Frontier;
using Seine.Urls;

namespace Seine.Visiting;

/// <summary>How many URLs may answer: in all, on one host and in one registrable domain. They count over every run.</summary>
internal sealed class Budgets(
    IBudgetTokens tokens, long? inAll, long? perHost, long? perDomain, Func<string, string> domainOf, TimeProvider time)
{
    public const string AllPages = "pages";

    private const int Polls = 100;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>
    /// Set where a run revisits pages. Those were counted when they were new, and a spent budget does not end the run.
    /// </summary>
    public Func<Candidate, bool>? IsRevisit { get; init; }

    /// <summary>The names of the pools in which a page that was fetched has spent a token.</summary>
    public static IEnumerable<string> SpentOn(Candidate page) => page.Role is UrlRole.Page or UrlRole.Asset
        ? [AllPages, OfHost(page), OfDomain(PublicSuffixList.Default.RegistrableDomain(page.Url.Host) ?? page.Url.Host)]
        : [];

    public TokenPool[] Of(Candidate candidate) =>
        candidate.Role is UrlRole.Page or UrlRole.Asset && IsRevisit?.Invoke(candidate) != true
        ? [new(AllPages, inAll), new(OfHost(candidate), perHost), new(OfDomain(domainOf(candidate.Url.Host)), perDomain)]
        : [];

    /// <summary>Takes a token from each budget. Returns null if it could, and otherwise how the turn ends.</summary>
    public async ValueTask<VisitResult?> TakeAsync(FetchTurn turn, TokenPool[] pools)
    {
        // The last tokens may be held by requests that will fail and give them back.
        for (var poll = 0; poll < Polls; poll++)
        {
            switch (await tokens.TakeAsync(turn.Lease, pools))
            {
                case { Lacking: null }:
                    return null;
                case { ForGood: true, Lacking.Name: AllPages } when IsRevisit is null:
                    return VisitResult.Postponed(turn.Lease) with { BudgetIsSpent = true };
                case { ForGood: true, Lacking: { } pool }:
                    var name = pool.Name == AllPages ? "crawl" : pool.Name;
                    return VisitResult.Skipped(
                        turn.Lease, new Reason("over_budget", $"the {name} has had its {pool.Limit} pages"));
            }

            await Task.Delay(PollInterval, time, turn.Stop);
        }

        return VisitResult.Postponed(turn.Lease);
    }

    private static string OfHost(Candidate candidate) => $"host {candidate.Host}";

    private static string OfDomain(string domain) => $"domain {domain}";
}
