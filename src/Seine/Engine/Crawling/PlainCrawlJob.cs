using Seine.Catalog;

namespace Seine.Crawling;

/// <summary>The job of <c>seine crawl</c>: follow the links, and give what failed another chance.</summary>
internal sealed class PlainCrawlJob(CrawlContext context, Func<bool> isFirstWorker) : ICrawlJob
{
    /// <summary>
    /// Failures wait until all else is done, so that resuming a long crawl does not begin with every dead link.
    /// </summary>
    public async ValueTask StartAsync(CancellationToken cancellation)
    {
        var hasFinished = context.Run.Previous is { Ending: CrawlEnding.Finished };
        var failures = isFirstWorker() && hasFinished ? await context.Frontier.RequeueParkedAsync() : 0;
        (string Code, bool IsWorthIt)[] gaps =
        [
            (GapLog.Forbidden, hasFinished), (GapLog.Empty, hasFinished), (Problems.Soft404, hasFinished),
            (GapLog.Redirected, hasFinished), (Problems.Login, hasFinished || context.Plan.HasCredentials),
            (Problems.NeedsBrowser, context.Options.Render),
        ];
        var due = gaps.Where(gap => gap.IsWorthIt).SelectMany(gap => context.Catalog.Gaps.Pages(gap.Code));
        foreach (var pages in due.Chunk(5_000))
        {
            await context.Frontier.ScheduleAsync(Array.ConvertAll(pages, page => page with { Priority = -page.Depth }));
            failures += pages.Length;
        }

        if (failures > 0)
        {
            context.Options.OnNotice?.Invoke($"Trying again what failed in the last run: {failures:N0} of the URLs.");
        }
    }
}
