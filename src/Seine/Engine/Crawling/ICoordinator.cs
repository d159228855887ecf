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

    /// <summary>Passes a command to the others, before any URL that is added after it.</summary>
    void Tell(ControlCommand command)
    {
    }

    IEnumerable<ICrawlHooks> HooksFor(CrawlContext context) => [];

    /// <summary>These are asked after all others, so they have the last word on whether the run has finished.</summary>
    IEnumerable<ICrawlHooks> LastHooksFor(CrawlContext context) => [];

    /// <summary>The links of a page that another worker fetched.</summary>
    ValueTask<List<Outlink>> FindLinksAsync(Candidate page) => new([]);

    /// <summary>Comes before the first URL is added.</summary>
    ValueTask EnterAsync(CrawlContext context, SteeringReader steering) => default;

    /// <summary>Comes when the seeds are all added and the loop is about to start.</summary>
    ValueTask BeginAsync() => default;

    /// <summary>Comes when every lease is settled, before the last commit.</summary>
    ValueTask LeaveAsync() => default;
}
