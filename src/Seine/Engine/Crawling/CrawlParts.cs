using Seine.Alerts;
using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Scoping;

namespace Seine.Crawling;

/// <summary>Makes a run something other than a plain crawl, by changing its parts before the loop starts.</summary>
internal delegate ValueTask CrawlJob(CrawlParts parts, CancellationToken cancellation);

/// <summary>The policies and analysers of one run, and what they may work with. The loop is the same for every job.</summary>
internal sealed class CrawlParts(CrawlPlan plan, CatalogWriter catalog, IFrontier frontier, LinkFollower follower, RunLog run)
    : IAsyncDisposable
{
    public CrawlPlan Plan => plan;

    public CatalogWriter Catalog => catalog;

    public IFrontier Frontier => frontier;

    public LinkFollower Follower => follower;

    public RunLog Run => run;

    public List<IAnalyser> Analysers { get; } = [];

    /// <summary>Asked when a URL's turn has come, under the database's gate.</summary>
    public List<UrlRule> LastRules { get; } = [];

    public List<PeriodicTask> Tasks { get; } = [];

    public required IFetcher Fetcher { get; init; }

    /// <summary>Null in a run that raises no alerts.</summary>
    public Outbox? Outbox { get; private set; }

    /// <summary>Commits now. It is for chores, whose writes would otherwise wait for the next page.</summary>
    public Func<ValueTask> CommitAsync { get; set; } = () => default;

    /// <summary>Asked whenever the frontier is empty. The run ends unless it says yes.</summary>
    public Func<ValueTask<bool>> StaysAlive { get; set; } = () => new(false);

    /// <inheritdoc cref="Visiting.Budgets.IsRevisit"/>
    public Func<Candidate, bool>? IsRevisit { get; set; }

    /// <inheritdoc cref="Visiting.RobotsCache.MaxAge"/>
    public TimeSpan? RobotsMaxAge { get; set; }

    /// <inheritdoc cref="Visiting.ResponseReader.WantsLinks"/>
    public bool WantsLinks { get; set; } = true;

    /// <summary>Runs on a worker's thread.</summary>
    public Func<Candidate, FetchRequest> RequestFor { get; set; } = candidate => new FetchRequest(candidate.Url)
    {
        WantsMediaType = candidate.Role == UrlRole.Sitemap || plan.BlockedTypes.IsEmpty
            ? null
            : type => !plan.BlockedTypes.Covers(type),
    };

    /// <summary>Starts to deliver alerts, those that earlier runs left included.</summary>
    public Outbox OpenOutbox() => Outbox ??= new Outbox(catalog, plan.Options.Fetch, plan.Options.Time, plan.Options.OnNotice);

    public ValueTask DisposeAsync()
    {
        Analysers.OfType<IDisposable>().ToList().ForEach(analyser => analyser.Dispose());
        return Outbox?.DisposeAsync() ?? default;
    }
}
