using Seine.Catalog;

namespace Seine.Crawling;

/// <summary>The job of <c>seine crawl</c>: follow the links, and give what failed another chance.</summary>
internal sealed class PlainCrawlJob(CrawlContext context, Func<bool> isFirstWorker) : ICrawlJob
{
    /// <summary>Failures wait until all else is done, so that resuming a long crawl does not begin with every dead link.</summary>
    public async ValueTask StartAsync(CancellationToken cancellation)
    {
        if (isFirstWorker() && context.Run.Previous is { Ending: CrawlEnding.Finished }
            && await context.Frontier.RequeueParkedAsync() is > 0 and var failures)
        {
            context.Options.OnNotice?.Invoke($"Trying again what failed in the last run: {failures:N0} of the URLs.");
        }
    }
}
