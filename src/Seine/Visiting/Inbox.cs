using System.Collections.Concurrent;
using System.Threading.Channels;
using Seine.Frontier;

namespace Seine.Visiting;

/// <summary>What the workers tell the crawl loop. It is bounded by the number of leases that the loop hands out.</summary>
internal sealed class Inbox : IDisposable
{
    private readonly ConcurrentQueue<(Lease Lease, HostPace Pace, long Since)> freedHosts = new();
    private readonly ConcurrentQueue<Visit> visits = new();
    private readonly Channel<bool> bell = Channel.CreateBounded<bool>(1);
    private readonly TimeProvider time;
    private readonly ITimer alarm;

    public Inbox(TimeProvider time)
    {
        this.time = time;
        alarm = time.CreateTimer(_ => Wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <param name="since">The timestamp from which the pace's wait counts.</param>
    public void PostFreedHost(Lease lease, HostPace pace, long since)
    {
        freedHosts.Enqueue((lease, pace, since));
        Wake();
    }

    public void Post(Visit visit)
    {
        visits.Enqueue(visit);
        Wake();
    }

    public void Wake() => bell.Writer.TryWrite(true);

    /// <summary>The hosts whose responses have ended, each with what is left of its wait.</summary>
    public IEnumerable<(Lease Lease, HostPace Pace)> TakeFreedHosts()
    {
        while (freedHosts.TryDequeue(out var freed))
        {
            var left = freed.Pace.Wait - time.GetElapsedTime(freed.Since);
            yield return (freed.Lease, freed.Pace with { Wait = left > TimeSpan.Zero ? left : TimeSpan.Zero });
        }
    }

    public List<Visit> TakeVisits()
    {
        List<Visit> taken = [];
        while (visits.TryDequeue(out var visit))
        {
            taken.Add(visit);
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
