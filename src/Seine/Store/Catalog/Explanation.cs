namespace Seine.Catalog;

/// <summary>What became of a URL.</summary>
public enum UrlFate
{
    /// <summary>Nothing that was fetched links to it.</summary>
    NotSeen,

    /// <summary>A rule kept it from being fetched.</summary>
    Skipped,

    /// <summary>It waits for its turn.</summary>
    Queued,

    /// <summary>It was tried, and never answered.</summary>
    Failed,

    /// <summary>It answered, with any status.</summary>
    Fetched,
}

/// <summary>Why a URL was or was not fetched.</summary>
public sealed record Explanation
{
    internal Explanation(string url, UrlFate fate, Reason reason) => (Url, Fate, Reason) = (url, fate, reason);

    /// <summary>The URL as the crawl spells it.</summary>
    public string Url { get; }

    /// <summary>What became of it.</summary>
    public UrlFate Fate { get; }

    /// <summary>Why.</summary>
    public Reason Reason { get; }

    /// <summary>The fewest links from a seed, or null if it was never met.</summary>
    public int? Depth { get; internal init; }

    /// <summary>The pages that lead to it, from a seed to its referrer. Of a path longer than 50, the last 50.</summary>
    public IReadOnlyList<string> Path { get; internal init; } = [];

    /// <summary>The last 1,000 attempts to fetch it, oldest first.</summary>
    public IReadOnlyList<Attempt> Attempts { get; internal init; } = [];

    /// <summary>Why it had its place in the queue, under any order but breadth-first.</summary>
    public LinkScore? Score { get; internal init; }

    /// <summary>What is stored for it, if it was tried.</summary>
    public Page? Page { get; internal init; }
}

/// <summary>One attempt to fetch a URL.</summary>
public sealed record Attempt
{
    internal Attempt()
    {
    }

    /// <summary>When it started.</summary>
    public DateTimeOffset At { get; internal init; }

    /// <summary>How long the response took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The HTTP status, or null if nothing answered.</summary>
    public int? Status { get; internal init; }

    /// <summary>What went wrong, if anything did.</summary>
    public Reason? Error { get; internal init; }
}
