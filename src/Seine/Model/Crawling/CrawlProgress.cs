namespace Seine.Crawling;

/// <summary>How a running crawl stands.</summary>
public sealed record CrawlProgress
{
    internal CrawlProgress()
    {
    }

    /// <summary>The time since this run started.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The URLs that have answered, over all runs.</summary>
    public long Pages { get; internal init; }

    /// <summary>The URLs that failed or answered with a status of 400 or more, over all runs.</summary>
    public long Errors { get; internal init; }

    /// <summary>The pages that repeat another, over all runs.</summary>
    public long Duplicates { get; internal init; }

    /// <summary>The URLs that wait or are being fetched.</summary>
    public long Queued { get; internal init; }

    /// <summary>The payload bytes that this run has received.</summary>
    public long Bytes { get; internal init; }
}
