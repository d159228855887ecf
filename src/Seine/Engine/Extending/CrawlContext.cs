using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Storage;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>What the hooks of one run work with.</summary>
/// <param name="Interrupted">Is cancelled when the run is asked to stop.</param>
internal sealed record CrawlContext(
    CrawlPlan Plan, CatalogWriter Catalog, IFrontier Frontier, LinkFollower Follower, RunLog Run, IFetcher Fetcher,
    ResultQueue Loop, CancellationToken Interrupted)
{
    public CrawlOptions Options => Plan.Options;

    public Database Database => Catalog.Database;

    /// <summary>Empties the frontier of what is not the crawl's, so that only the crawl's own links can bring it back.</summary>
    public async ValueTask DequeueNonCrawlUrlsAsync()
    {
        foreach (var url in Catalog.NonCrawl.All())
        {
            await Frontier.RemoveAsync(url);
        }
    }
}
