namespace Seine.Browsing;

/// <summary>What a crawl has had from one host.</summary>
public sealed record HostEntry
{
    internal HostEntry(string host, long pages, long errors, long bytes) =>
        (Host, Pages, Errors, Bytes) = (host, pages, errors, bytes);

    /// <summary>The host.</summary>
    public string Host { get; }

    /// <summary>The URLs that were tried.</summary>
    public long Pages { get; }

    /// <summary>Those that never answered, or answered with a status of 400 or more.</summary>
    public long Errors { get; }

    /// <summary>The size of their payloads.</summary>
    public long Bytes { get; }
}
