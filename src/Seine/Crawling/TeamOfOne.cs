using Seine.Catalog;
using Seine.Frontier;
using Seine.Pacing;
using Seine.Steering;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>A crawl that one process runs, with everything in its folder.</summary>
internal sealed class TeamOfOne(CrawlOptions options) : ITeam
{
    private static readonly TimeSpan LeaseTime = TimeSpan.FromSeconds(60);

    private readonly FolderOrders orders = new(new FolderLayout(options.Folder));

    public CrawlOptions Options => options;

    public bool IsFirst => true;

    public IOrderBook Orders => orders;

    public IAddressSlots Addresses { get; } = new AddressSlots(options.PerIp);

    /// <summary>The team that the options ask for.</summary>
    public static Task<ITeam> OrJoinAsync(CrawlOptions options, CancellationToken cancellation) =>
        options.Sharing.Redis is null ? Task.FromResult<ITeam>(new TeamOfOne(options))
        : options.JoinTeam?.Invoke(options, cancellation) ?? throw new InputException(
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
        orders.Dispose();
        return default;
    }
}
