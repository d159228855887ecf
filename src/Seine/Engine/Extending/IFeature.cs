using Seine.Catalog;
using Seine.Fetching;
using Seine.Scoping;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>All that Seine does beyond fetching and storing pages is a feature. One instance serves one run.</summary>
internal interface IFeature : IFolderPart
{
    /// <summary>Checks its options, before any folder is touched. Null if it takes no part in this run.</summary>
    /// <exception cref="InputException">An option cannot be used.</exception>
    FeaturePlan? Plan(CrawlPlan plan) => null;
}

/// <summary>A feature's part in one run.</summary>
/// <param name="Hooks">Makes its hooks, once the folder is open.</param>
internal sealed record FeaturePlan(Func<CrawlContext, IEnumerable<ICrawlHooks>> Hooks)
{
    /// <summary>Asked when a link is met, so that what it refuses is never queued.</summary>
    public UrlRule? LinkRule { get; init; }

    /// <summary>Links must come with their <see cref="Outlink.Anchor"/>.</summary>
    public bool ReadsAnchors { get; init; }

    /// <summary>A page may change what comes next, so its host is held until it is recorded.</summary>
    public bool LearnsFromEachPage { get; init; }

    /// <summary>Its hooks use <see cref="Subrequests"/>.</summary>
    public bool MakesSubrequests { get; init; }

    /// <summary>Stands between the crawl and the fetcher.</summary>
    public Func<IFetcher, IFetcher>? WrapFetcher { get; init; }
}
