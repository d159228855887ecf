using Seine.Catalog;
using Seine.Crawling;
using Seine.Duplicates;

namespace Seine.Metrics;

/// <summary>Calls <see cref="CrawlOptions.OnProgress"/>.</summary>
internal sealed class ProgressReporter(CrawlContext context, Action<CrawlProgress> report) : ICrawlHooks
{
    private readonly long started = context.Options.Time.GetTimestamp();

    public IEnumerable<PeriodicTask> Tasks => [new(TimeSpan.FromMilliseconds(200), async () => report(await MeasureAsync()))];

    private async ValueTask<CrawlProgress> MeasureAsync()
    {
        var frontier = await context.Frontier.CountAsync();
        lock (context.Database.Gate)
        {
            var counts = new CatalogCounts(context.Database);
            return new CrawlProgress
            {
                Elapsed = context.Options.Time.GetElapsedTime(started),
                Pages = counts.Statuses.Values.Sum(),
                Errors = counts.Errors,
                Duplicates = DuplicateRows.Count(context.Database),
                Queued = frontier.Queued + frontier.Leased,
                Bytes = context.Run.Bytes,
            };
        }
    }
}
