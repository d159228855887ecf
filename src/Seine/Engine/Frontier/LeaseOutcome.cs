namespace Seine.Frontier;

/// <summary>How a lease ends.</summary>
internal sealed record LeaseOutcome(
    Lease Lease, UrlState State, TimeSpan Delay = default, bool Attempted = false, string? Reason = null)
{
    /// <summary>It is done without having been fetched.</summary>
    public bool IsSkip { get; init; }

    public static LeaseOutcome Done(Lease lease) => new(lease, UrlState.Done);

    public static LeaseOutcome Retry(Lease lease, TimeSpan delay, string reason) =>
        new(lease, UrlState.Delayed, delay, true, reason);

    public static LeaseOutcome Park(Lease lease, string reason) => new(lease, UrlState.Parked, Attempted: true, Reason: reason);

    /// <summary>The URL was not requested, and takes its old place in the queue.</summary>
    public static LeaseOutcome Return(Lease lease, TimeSpan delay = default) =>
        new(lease, delay > TimeSpan.Zero ? UrlState.Delayed : UrlState.Ready, delay);
}

/// <param name="Accepted">False where the lease had already ended.</param>
/// <param name="Shortcut">A shorter path to a done URL, found while it was leased.</param>
internal readonly record struct LeaseReceipt(bool Accepted, Candidate? Shortcut = null);
