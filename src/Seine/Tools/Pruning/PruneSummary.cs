namespace Seine.Pruning;

/// <summary>What pruning dropped.</summary>
public sealed record PruneSummary
{
    internal PruneSummary(long visits, long payloads, long bytes) => (Visits, Payloads, Bytes) = (visits, payloads, bytes);

    /// <summary>Old versions, failed attempts and visits that found no change.</summary>
    public long Visits { get; }

    /// <summary>The bodies that no kept visit needs.</summary>
    public long Payloads { get; }

    /// <summary>The space that they took in the WARC files.</summary>
    public long Bytes { get; }
}
