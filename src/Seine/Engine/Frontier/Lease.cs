namespace Seine.Frontier;

/// <summary>The right to make one request.</summary>
/// <param name="Token">Unique in the crawl, so that a late worker cannot undo a newer one's work.</param>
/// <param name="Attempts">How many times the URL has been retried.</param>
/// <param name="HostStrikes">The host's strikes since it last answered well.</param>
internal sealed record Lease(Candidate Candidate, long Token, int Attempts, int HostStrikes);

/// <param name="NextDue">
/// How soon it is worth asking again. Null when nothing is waiting or leased: the crawl is finished.
/// </param>
internal readonly record struct LeaseBatch(IReadOnlyList<Lease> Leases, TimeSpan? NextDue);

/// <summary>What a response has taught about its host.</summary>
/// <param name="Wait">The time from now until the host's next request.</param>
/// <param name="Spacing">The least time between the starts of two requests, where several may be open.</param>
/// <param name="Connections">How many requests may be open at once.</param>
internal sealed record HostPace(TimeSpan Wait, TimeSpan Spacing = default, int Connections = 1)
{
    /// <summary>Added to the host's strikes. Null clears them.</summary>
    public int? Strikes { get; init; }

    /// <summary>Why the host is to get no more requests in this run. Its URLs stay queued.</summary>
    public string? SetAside { get; init; }
}
