using Seine.Frontier;
using Seine.Units;

namespace Seine.Visiting;

/// <summary>
/// One lease in a worker's hands. However it ends, the host is freed with what it is owed before the lease is settled.
/// </summary>
/// <param name="stop">Ends a wait that comes before a request.</param>
/// <param name="abort">Ends a request too.</param>
internal sealed class FetchTurn(
    Lease lease, ResultQueue results, TimeProvider time, CancellationToken stop, CancellationToken abort)
{
    private (HostPace Pace, long Since)? owed;
    private int unreported;

    public Lease Lease => lease;

    public Candidate Candidate => lease.Candidate;

    public CancellationToken Stop => stop;

    public CancellationToken Abort => abort;

    /// <summary>
    /// Holds for every request of the turn: the page's, its robots.txt's, and those that it makes in a browser.
    /// </summary>
    public bool PublicOnly { get; set; }

    public bool HostIsSetAside => owed?.Pace.SetAside is not null;

    /// <summary>What is left of the wait that the host is owed.</summary>
    public TimeSpan Rest => owed is var (pace, since) ? pace.Wait - time.GetElapsedTime(since) : TimeSpan.Zero;

    /// <summary>The host is owed this from now on.</summary>
    public void Owe(HostPace pace) => owed = (pace, time.GetTimestamp());

    /// <summary>Lengthens the wait after the last request, and perhaps the spacing of those to come.</summary>
    public void OweAtLeast(TimeSpan wait, TimeSpan spacing = default)
    {
        if (owed is var (pace, since))
        {
            pace = pace with { Wait = Durations.Longer(pace.Wait, wait), Spacing = Durations.Longer(pace.Spacing, spacing) };
            owed = (pace, since);
        }
    }

    /// <summary>
    /// The host is refusing everything. It rests, with one connection, and its strikes are not held against it.
    /// </summary>
    /// <param name="setAside">Why it is to be given up for this run, or null.</param>
    public void OweRest(TimeSpan wait, string? setAside)
    {
        OweAtLeast(wait);
        owed = owed is var (pace, since) ? (pace with { Connections = 1, Strikes = null, SetAside = setAside }, since) : null;
    }

    /// <summary>Holds against the host an answer whose status did not show that it was a failure.</summary>
    /// <param name="setAside">The reason to give if these are its last.</param>
    public void AddStrikes(int strikes, string setAside)
    {
        if (strikes > 0 && owed is var (pace, since))
        {
            var added = lease.Attempts == 0 ? strikes : 0;
            var isLast = lease.HostStrikes + added >= Politeness.MostStrikes;
            owed = (pace with { Strikes = added, SetAside = pace.SetAside ?? (isLast ? setAside : null) }, since);
        }
    }

    /// <summary>A turn for a request that this one's page makes. It holds no host, and settles nothing.</summary>
    public FetchTurn Aside(Candidate candidate, CancellationToken ended) =>
        new(lease with { Candidate = candidate, Attempts = 0, HostStrikes = 0 }, results, time, ended, ended)
        {
            PublicOnly = PublicOnly,
        };

    public void CountRequest() => unreported++;

    public void FreeHost()
    {
        if (owed is var (pace, since))
        {
            owed = null;
            results.Post(new FreedHost(lease, pace, since));
        }
    }

    public void Report(VisitResult visit)
    {
        var freed = visit.Settlement is not null && owed is var (pace, since) ? new FreedHost(lease, pace, since) : null;
        results.Post(visit with { Requests = Interlocked.Exchange(ref unreported, 0) }, freed);
    }
}
