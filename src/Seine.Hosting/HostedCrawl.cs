using Seine.Catalog;
using Seine.Crawling;

namespace Seine.Hosting;

/// <summary>
/// How a crawl in this host stands. Any thread may read it, and an endpoint may return it as JSON. With several crawls, ask the
/// container for all of them, or for one with its name as the key.
/// </summary>
public sealed class HostedCrawl
{
    private volatile HostedCrawlState state;

    internal HostedCrawl(string name) => Name = name;

    /// <summary>The name that was given to <c>AddSeine</c>.</summary>
    public string Name { get; }

    /// <summary>What it is doing.</summary>
    public HostedCrawlState State
    {
        get => state;
        internal set => state = value;
    }

    /// <summary>The counts of the run that is going on. Null between runs.</summary>
    public CrawlProgress? Progress { get; internal set; }

    /// <summary>How the last run since the host's start left the crawl, with why it ended. Null until one has.</summary>
    public CrawlStatus? Status { get; internal set; }

    /// <summary>When the next recrawl starts, while it is waiting for that.</summary>
    public DateTimeOffset? NextRun { get; internal set; }

    /// <summary>Why it has failed, if it has.</summary>
    public string? Error { get; internal set; }

    /// <summary>The full path of its folder, once it has started.</summary>
    internal string? Folder { get; set; }
}
