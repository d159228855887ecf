using Seine.Catalog;
using Seine.Copies;
using Seine.Duplicates;
using Seine.Focus;
using Seine.Metrics;
using Seine.Profiles;
using Seine.Traps;

namespace Seine.Crawling;

/// <summary>Fits a run with the analysers, rules and chores that its options ask for, whatever its job.</summary>
internal sealed class StandardParts(CrawlParts parts)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly CrawlPlan plan = parts.Plan;
    private readonly CrawlOptions options = parts.Plan.Options;
    private readonly CatalogWriter catalog = parts.Catalog;

    public void AddAll()
    {
        parts.Analysers.Add(new CrawlMetrics());
        parts.Tasks.Add(new PeriodicTask(CrawlMetrics.Interval, () => CrawlMetrics.SampleAsync(parts.Frontier)));
        parts.Analysers.Add(new DuplicateFinder(catalog.Database, options.Duplicates, options.OnNotice));
        if (options.Duplicates.SkipMirrors)
        {
            AddMirrorSkipper();
        }

        parts.Analysers.Add(new HostProfiles(catalog.Database, plan.Profiler, plan.StartedAt));
        AddOrder();
        if (!options.IgnoreTraps)
        {
            var traps = new TrapDetector(catalog.Database, plan.DomainOf, options.OnNotice);
            parts.Analysers.Add(traps);
            parts.LastRules.Add(traps.Judge);
        }

        if (options.Copies is { } path)
        {
            var registry = CopyRegistry.OpenToRead(path, options.Time);
            parts.Analysers.Add(new CopyAlerts(registry, parts.OpenOutbox(), options.OnNotice));
        }

        if (options.OnProgress is { } report)
        {
            var started = options.Time.GetTimestamp();
            parts.Tasks.Add(new PeriodicTask(ProgressInterval, async () => report(await ProgressAsync(started))));
        }
    }

    private void AddMirrorSkipper()
    {
        var skipper = new MirrorSkipper(catalog, options.Duplicates, options.OnNotice);
        parts.Analysers.Add(skipper);
        parts.LastRules.Add(skipper.Refuse);
        parts.Follower.Reconsider(skipper.TakeRegrets());

        // At every turn of the loop, which must not end with a regret outstanding.
        parts.Tasks.Add(new PeriodicTask(TimeSpan.Zero, () =>
        {
            lock (catalog.Database.Gate)
            {
                parts.Follower.Reconsider(skipper.TakeRegrets());
            }

            return parts.Follower.FlushAsync();
        }));
    }

    private void AddOrder()
    {
        var queue = new LinkQueue(catalog, parts.Follower);
        if (plan.TopicScorer is { } scorer)
        {
            var topic = new TopicOrder(options.Topic, scorer, catalog, queue);
            parts.Analysers.Add(topic);
            parts.LastRules.Add(topic.Judge);
        }
        else if (options.Order != CrawlOrder.Breadth)
        {
            parts.Analysers.Add(new ImportanceOrder(options.Order, catalog.Database, queue));
        }
    }

    private async ValueTask<CrawlProgress> ProgressAsync(long started)
    {
        var counts = await parts.Frontier.CountAsync();
        lock (catalog.Database.Gate)
        {
            var tallies = new CatalogCounts(catalog.Database);
            return new CrawlProgress
            {
                Elapsed = options.Time.GetElapsedTime(started),
                Pages = tallies.Statuses.Values.Sum(),
                Errors = tallies.Errors,
                Duplicates = tallies.Duplicates,
                Queued = counts.Queued + counts.Leased,
                Bytes = parts.Run.Bytes,
            };
        }
    }
}
