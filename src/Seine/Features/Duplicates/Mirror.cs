namespace Seine.Duplicates;

/// <summary>A host that repeats another, and the evidence. Pages that repeat each other on one host count once.</summary>
public sealed record Mirror
{
    internal Mirror(string host, string original) => (Host, Original) = (host, original);

    /// <summary>The host, with its port if that is not the default.</summary>
    public string Host { get; }

    /// <summary>The host that it repeats.</summary>
    public string Original { get; }

    /// <summary>It is another name of the same server: most shared pages came from the same address and path.</summary>
    public bool IsAlias => 2 * Math.Min(SameAddress, SamePath) > Shared;

    /// <summary>The crawl has passed over some of its URLs for being a mirror's.</summary>
    public bool IsSkipped { get; internal init; }

    /// <summary>How many pages with text were fetched from it.</summary>
    public int Pages { get; internal init; }

    /// <summary>How many of those are in a group with a page of the original.</summary>
    public int Shared { get; internal init; }

    /// <summary>How many of the shared pages have the very same text.</summary>
    public int Identical { get; internal init; }

    /// <summary>How many of the shared pages have the same path and query.</summary>
    public int SamePath { get; internal init; }

    /// <summary>How many of the shared pages came from the same IP address.</summary>
    public int SameAddress { get; internal init; }

    /// <summary>A few of the shared pages, each with its counterpart.</summary>
    public IReadOnlyList<(string Url, string Original)> Examples { get; internal init; } = [];
}
