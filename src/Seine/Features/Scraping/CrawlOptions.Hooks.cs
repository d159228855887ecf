using Seine.Catalog;

namespace Seine.Crawling;

// Hooks run on many threads at once. One that throws fails its page with the code hook_failed, and the crawl goes on.
public sealed partial record CrawlOptions
{
    /// <summary>
    /// Says whether a link is followed, if the scope and the other rules allow it. It is not asked about seeds, redirects and
    /// what <see cref="FetchedPage.Enqueue"/> adds.
    /// </summary>
    public Func<FoundLink, bool>? Follow { get; init; }

    /// <summary>Gives a link its place in its host's queue: the highest goes first. A URL keeps the best of its ranks.</summary>
    public Func<FoundLink, double>? Rank { get; init; }

    /// <summary>Changes each request just before it is sent, those for robots.txt too.</summary>
    public Action<CrawlRequest>? OnRequest { get; init; }

    /// <summary>
    /// Reads each page that answered with a 2xx status. What it emits and enqueues is committed with the page. After a kill it
    /// may run on a page again, and only one run's items are kept.
    /// </summary>
    public Func<FetchedPage, Task>? OnPage { get; init; }

    /// <summary>More readers like <see cref="OnPage"/>, which run after it. Each has its own items.</summary>
    public IReadOnlyList<IPageAnalyser> Analysers { get; init; } = [];

    /// <summary>
    /// Sends the requests in place of Seine's own client, as <c>httpClient.SendAsync</c> does. Scope, robots.txt and politeness
    /// still hold. Names, proxies, TLS and the guard against private addresses are then its business.
    /// </summary>
    public Func<HttpRequestMessage, CancellationToken, Task<HttpResponseMessage>>? Fetcher { get; init; }

    /// <summary>Is told how the crawl stands when a run has ended. A loop over pages or items learns here what failed.</summary>
    public Action<CrawlStatus>? OnEnd { get; init; }

    internal ResultStream? Results { get; init; }

    internal bool HasPageHooks => OnPage is not null || Analysers.Count > 0;
}
