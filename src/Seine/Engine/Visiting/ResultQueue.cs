using System.Collections.Concurrent;
using System.Threading.Channels;
using Seine.Frontier;

namespace Seine.Visiting;

/// <param name="Since">The timestamp from which the pace's wait counts.</param>
internal sealed record FreedHost(Lease Lease, HostPace Pace, long Since);

/// <summary>What the workers tell the crawl loop. It is bounded by the number of leases that the loop hands out.</summary>
internal sealed class ResultQueue : IDisposable
{
    private readonly ConcurrentQueue<FreedHost> freedHosts = new();
    private readonly ConcurrentQueue<(VisitResult Visit, FreedHost? Host)> visits = new();
    private readonly Channel<bool> bell = Channel.CreateBounded<bool>(1);
    private readonly TimeProvider time;
    private readonly ITimer alarm;
    private bool wantsCommit;

    public ResultQueue(TimeProvider time)
    {
        this.time = time;
        alarm = time.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public void Post(FreedHost host)
    {
        freedHosts.Enqueue(host);
        Wake();
    }

    /// <param name="host">Is freed when the visit is taken, and no sooner.</param>
    public void Post(VisitResult visit, FreedHost? host)
    {
        visits.Enqueue((visit, host));
        Wake();
    }

    public void Wake() => bell.Writer.TryWrite(true);

    /// <summary>For a hook whose writes would otherwise wait for the next page.</summary>
    public void RequestCommit()
    {
        Volatile.Write(ref wantsCommit, true);
        Wake();
    }

    public bool TakeCommitRequest() => Interlocked.Exchange(ref wantsCommit, false);

    /// <summary>The hosts whose responses have ended, each with what is left of its wait.</summary>
    public IEnumerable<(Lease Lease, HostPace Pace)> TakeFreedHosts()
    {
        while (freedHosts.TryDequeue(out var freed))
        {
            var left = freed.Pace.Wait - time.GetElapsedTime(freed.Since);
            yield return (freed.Lease, freed.Pace with { Wait = left > TimeSpan.Zero ? left : TimeSpan.Zero });
        }
    }

    public List<VisitResult> TakeVisits()
    {
        List<VisitResult> taken = [];
        while (visits.TryDequeue(out var posted))
        {
            taken.Add(posted.Visit);
            if (posted.Host is { } host)
            {
                freedHosts.Enqueue(host);
            }
        }

        return taken;
    }

    /// <summary>Waits until something is posted, or at most this long.</summary>
    public async ValueTask WaitAsync(TimeSpan longest)
    {
        if (!bell.Reader.TryRead(out _) && longest > TimeSpan.Zero)
        {
            // Timers count whole milliseconds, and one that rounded down to none would spin.
            alarm.Change(TimeSpan.FromMilliseconds(Math.Ceiling(longest.TotalMilliseconds)), Timeout.InfiniteTimeSpan);
            await bell.Reader.ReadAsync();
        }
    }

    public void Dispose() => alarm.Dispose();
}
