using Seine.Catalog;
using Seine.Frontier;
using Seine.Pacing;
using Seine.Steering;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>A crawl that one process runs, with everything in its folder.</summary>
internal sealed class LocalCoordinator(CrawlOptions options, FolderSchema schema) : ICoordinator
{
    private static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(60);

    private readonly FolderCommandLog commands = new(options.HasFolder ? new FolderLayout(options.Folder) : null, schema);

    public CrawlOptions Options => options;

    public bool IsFirst => true;

    public ICommandLog Commands => commands;

    public IAddressSlots Addresses { get; } = new AddressSlots(options.PerIp);

    /// <summary>The coordinator that the options ask for.</summary>
    public static Task<ICoordinator> OrJoinAsync(CrawlOptions options, FolderSchema schema, CancellationToken cancellation) =>
        options.Sharing.Redis is null ? Task.FromResult<ICoordinator>(new LocalCoordinator(options, schema))
        : options.Coordinate?.Invoke(options, cancellation) ?? throw new InputException(
            $"{options.Folder} is set to work through Redis. Call OnRedis() on the options; it is in the Seine.Redis package.");

    public ByteBucket BucketOf(long bytesPerSecond) => BandwidthCap.LocalBucket(bytesPerSecond, options.Time);

    public IFrontier OpenFrontier(CatalogWriter catalog, RunLog run)
    {
        WorkerTables.Clear(catalog.Database);
        var wasKilled = run.Previous is { Ending: null };
        return new SqliteFrontier(
            catalog.Database, catalog.Urls, LeaseTime, options.Time, wasKilled ? options.Delay ?? TimeSpan.Zero : null);
    }

    public ValueTask DisposeAsync()
    {
        commands.Dispose();
        return default;
    }
}
