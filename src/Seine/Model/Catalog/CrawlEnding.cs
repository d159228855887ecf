namespace Seine.Catalog;

/// <summary>
/// Why a run of a crawl ended. After any of these, the same crawl can be run again and goes on where it stopped.
/// </summary>
public enum CrawlEnding
{
    /// <summary>Nothing was left to fetch.</summary>
    Finished,

    /// <summary>The crawl has had its number of pages.</summary>
    MaxPages,

    /// <summary>The run has had its time.</summary>
    MaxTime,

    /// <summary>It was asked to stop.</summary>
    Interrupted,
}
