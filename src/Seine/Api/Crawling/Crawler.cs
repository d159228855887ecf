using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Seine.Catalog;
using Seine.Fetching;
using Seine.Metrics;
using Seine.Pacing;
using Seine.Rendering;

namespace Seine.Crawling;

/// <summary>Crawls into a folder. Running the same crawl again resumes it, however the last run ended.</summary>
public static class Crawler
{
    private const int PagesAhead = 256;

    /// <summary>
    /// Crawls, and yields each URL's outcome as soon as it is safely stored. A slow reader slows the crawl, and leaving the loop
    /// stops it cleanly. Duplicate groups are provisional until the crawl ends.
    /// </summary>
    /// <exception cref="InputException">An option, a seed or the folder cannot be used.</exception>
    /// <exception cref="SeineException">The folder cannot be written.</exception>
    public static async IAsyncEnumerable<Page> CrawlAsync(
        CrawlOptions options, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var pages = Channel.CreateBounded<Page>(PagesAhead);
        ValueTask DeliverAsync(Page page) => pages.Writer.WriteAsync(page, CancellationToken.None);
        var crawl = Task.Run(
            async () =>
            {
                try
                {
                    await RunHereAsync(options, job: null, DeliverAsync, stop.Token);
                }
                finally
                {
                    pages.Writer.Complete();
                }
            },
            CancellationToken.None);
        var arrivals = pages.Reader.ReadAllAsync(CancellationToken.None).ConfigureAwait(false);
        try
        {
            await foreach (var page in arrivals)
            {
                yield return page;
            }
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await foreach (var unread in arrivals)
            {
                // These are stored all the same. Taking them lets the crawl reach its last commit.
                _ = unread;
            }

            await crawl.ConfigureAwait(false);
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>
    /// Crawls to the end, and returns how the folder then stands. Cancelling is one more way to end, and throws nothing.
    /// </summary>
    /// <exception cref="InputException">An option, a seed or the folder cannot be used.</exception>
    /// <exception cref="SeineException">The folder cannot be written.</exception>
    public static Task<CrawlStatus> RunAsync(CrawlOptions options, CancellationToken cancellation = default) =>
        RunAsync(options, job: null, cancellation);

    internal static async Task<CrawlStatus> RunAsync(CrawlOptions options, CrawlJob? job, CancellationToken cancellation)
    {
        // On the thread pool, so that nothing in a crawl depends on the caller's synchronisation context.
        await Task.Run(() => RunHereAsync(options, job, deliver: null, cancellation), CancellationToken.None)
            .ConfigureAwait(false);
        using var folder = CrawlFolder.Open(options.Folder);
        return folder.Status();
    }

    private static async Task RunHereAsync(
        CrawlOptions options, CrawlJob? job, Func<Page, ValueTask>? deliver, CancellationToken cancellation)
    {
        // Whatever can be refused is refused before the folder is made.
        var plan = new CrawlPlan(options);
        using var seeds = new SeedSource(plan);
        using var metrics = options.Metrics is { } address ? new MetricsEndpoint(address, options.OnNotice) : null;
        await using var coordinator = await LocalCoordinator.OrJoinAsync(options, cancellation);
        (options, plan) = (coordinator.Options, ReferenceEquals(coordinator.Options, options) ? plan : new CrawlPlan(coordinator.Options));
        using var cap = options.Bandwidth is { } rate ? new BandwidthCap(rate, coordinator.BucketOf(rate), options.Time) : null;
        await using var fetcher = new HttpFetcher(options.Fetch, options.Credentials, options.Time, throttle: cap?.Throttle);
        await using var renderer = options.Render ? new Renderer(options.Browser, options.Fetch, options.Time) : null;
        if (!seeds.HasAny && coordinator is LocalCoordinator && !new FolderLayout(options.Folder).HoldsCrawl)
        {
            throw SeedLoader.NoSeeds(options.Folder);
        }

        using var catalog = CatalogWriter.Open(options.Folder, options.Time);
        await new CrawlSession(plan, coordinator, catalog, fetcher, renderer, cap).RunAsync(seeds, job, deliver, cancellation);
    }
}
