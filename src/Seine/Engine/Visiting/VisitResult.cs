using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Scoping;
using Seine.Urls;

namespace Seine.Visiting;

/// <summary>What a worker hands to the crawl loop to be recorded.</summary>
/// <param name="Settlement">How the lease ends. Null for something fetched on the way, such as robots.txt.</param>
internal sealed record VisitResult(LeaseOutcome? Settlement)
{
    public Capture? Capture { get; init; }

    public IReadOnlyList<VisitWriter> Writers { get; init; } = [];

    /// <summary>Why the URL was not requested after all.</summary>
    public Reason? Skip { get; init; }

    /// <summary>The URL goes to the back of its host's queue.</summary>
    public bool GoesLast { get; init; }

    /// <summary>The sitemaps that the URL's origin declares, where the URL is its robots.txt.</summary>
    public IReadOnlyList<WebUrl> Sitemaps { get; init; } = [];

    /// <summary>The budgets in which the lease holds a token.</summary>
    public IReadOnlyList<TokenPool> Budgets { get; init; } = [];

    /// <summary>The crawl has had all the pages that it may.</summary>
    public bool BudgetIsSpent { get; init; }

    /// <summary>The requests that a crash would repeat until this is committed.</summary>
    public int Requests { get; init; }

    public bool IsFinal => Settlement?.State is UrlState.Done or UrlState.Parked;

    public static VisitResult Skipped(Lease lease, Reason reason) => ReferenceEquals(reason, UrlRules.Later)
        ? Postponed(lease) with { GoesLast = true }
        : new(LeaseOutcome.Done(lease) with { IsSkip = true }) { Skip = reason };

    public static VisitResult Postponed(Lease lease, TimeSpan delay = default) => new(LeaseOutcome.Return(lease, delay));
}
