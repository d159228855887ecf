using Seine.Catalog;
using Seine.Fetching;
using Seine.Metrics;
using Seine.Pacing;

namespace Seine.Crawling;

/// <summary>Gives the engine its features, its fetcher and its folder, and runs it once.</summary>
internal static class CrawlRunner
{
    /// <summary>Runs on the thread pool, so that nothing in a crawl depends on the caller's synchronisation context.</summary>
    /// <param name="job">Null for a plain crawl.</param>
    public static Task<CrawlStatus> RunAsync(
        CrawlOptions options, Func<CrawlContext, FeatureList, ICrawlJob>? job, CancellationToken cancellation) => Task.Run(
        async () =>
        {
            var maySendSecrets = options.OnRequest is not null || options.Fetcher is not null;
            var status = await RunHereAsync(
                CrawlLogger.WithNotices(options) with { MaySendSecrets = maySendSecrets }, job, cancellation);
            if (options.HasFolder)
            {
                using var folder = CrawlFolder.Open(options.Folder);
                status = folder.Status();
            }

            options.OnEnd?.Invoke(status!);
            return status!;
        },
        CancellationToken.None);

    /// <summary>Returns the status of a crawl that has no folder to read it from afterwards.</summary>
    private static async Task<CrawlStatus?> RunHereAsync(
        CrawlOptions options, Func<CrawlContext, FeatureList, ICrawlJob>? job, CancellationToken cancellation)
    {
        // Whatever can be refused is refused before the folder is made.
        var (features, schema) = (new FeatureList(), FeatureList.Schema);
        var plan = new CrawlPlan(options, features.All);
        using var seeds = new SeedSource(plan);
        using var metrics = options.Metrics is { } address ? new MetricsEndpoint(address, options.OnNotice) : null;
        await using var coordinator = await LocalCoordinator.OrJoinAsync(options, schema, cancellation);
        if (!ReferenceEquals(coordinator.Options, options))
        {
            plan = new CrawlPlan(options = coordinator.Options, features.All);
        }

        using var cap = options.Bandwidth is { } rate ? new BandwidthCap(rate, coordinator.BucketOf(rate), options.Time) : null;
        await using IFetcher own = options.Fetcher is { } send
            ? new ExternalFetcher(send, options.Fetch, options.Credentials, options.Time)
            : new HttpFetcher(options.Fetch, options.Credentials, options.Time, options.Resolver, cap?.Throttle);
        var fetcher = plan.Features.Aggregate(own, (inner, feature) => feature.WrapFetcher?.Invoke(inner) ?? inner);
        if (options.HasFolder && !seeds.HasAny && coordinator is LocalCoordinator && !new FolderLayout(options.Folder).HoldsCrawl)
        {
            throw SeedLoader.NoSeeds(options.Folder);
        }

        using var catalog = options.HasFolder
            ? CatalogWriter.Open(options.Folder, schema, options.Time)
            : CatalogWriter.OpenTemporary(schema);
        await new CrawlSession(plan, coordinator, catalog, fetcher, cap)
            .RunAsync(seeds, job is null ? null : context => job(context, features), cancellation);
        return options.HasFolder ? null : catalog.LastStatus();
    }
}
