using Seine.Catalog;
using Seine.Frontier;
using Seine.Pacing;
using Seine.Steering;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>
/// The processes that run one crawl, as one of them sees it: all that they must have in common comes from here.
/// </summary>
internal interface ICoordinator : IAsyncDisposable
{
    /// <summary>This worker's options, with what the crawl has settled for all.</summary>
    CrawlOptions Options { get; }

    /// <summary>No other worker was running when this one came, so a new run of the whole crawl begins.</summary>
    bool IsFirst { get; }

    ICommandLog Commands { get; }

    IAddressSlots Addresses { get; }

    ByteBucket BucketOf(long bytesPerSecond);

    IFrontier OpenFrontier(CatalogWriter catalog, RunLog run);

    /// <summary>Passes an order to the others, before any URL that is added after it.</summary>
    void Tell(ControlCommand command)
    {
    }

    /// <summary>Comes before the first URL is added.</summary>
    ValueTask EnterAsync(CrawlParts parts, SteeringReader steering) => default;

    /// <summary>Comes when the seeds are all added and the loop is about to start.</summary>
    /// <param name="wake">Makes the loop ask for leases now.</param>
    ValueTask BeginAsync(Action wake) => default;

    /// <summary>Comes when every lease is settled, before the last commit.</summary>
    ValueTask LeaveAsync() => default;
}
