using Seine.Catalog;

namespace Seine.Watching;

/// <summary>What one run of the watch service did.</summary>
public sealed record WatchSummary
{
    internal WatchSummary(int watches, long checks, long alerts, CrawlStatus status) =>
        (Watches, Checks, Alerts, Status) = (watches, checks, alerts, status);

    /// <summary>The watches in the folder.</summary>
    public int Watches { get; }

    /// <summary>The times that a page was queued, each for all the watches on it.</summary>
    public long Checks { get; }

    /// <summary>The alerts that were raised.</summary>
    public long Alerts { get; }

    /// <summary>The folder afterwards.</summary>
    public CrawlStatus Status { get; }
}
