using Seine.Frontier;
using Seine.Storage;
using static Seine.Units.Durations;

namespace Seine.Visiting;

/// <summary>
/// Holds each host to its pace at the moment of sending. The frontier paces only what it leases, so a crawl whose pages make
/// requests of their own sends all of them, leased or not, through here.
/// </summary>
/// <param name="longestWait">A request that would wait longer is not made.</param>
internal sealed class HostPacer(TimeSpan longestWait, TimeProvider time)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(2);

    private readonly RecentCache<string, Host> hosts = new(16_384);
    private readonly long epoch = time.GetTimestamp();

    private TimeSpan Now => time.GetElapsedTime(epoch);

    /// <summary>Waits for the host's turn, and returns what ends it. Null if the turn is too far off.</summary>
    public async ValueTask<Action<HostPace>?> EnterAsync(string name, HostPace least, CancellationToken cancellation)
    {
        while (true)
        {
            TimeSpan wait;
            lock (hosts)
            {
                if (!hosts.TryGet(name, out var host))
                {
                    hosts.Set(name, host = new Host());
                }

                wait = host.LastEnd is { } end ? Longer(host.Due, end + least.Wait) - Now : TimeSpan.Zero;
                if (wait <= TimeSpan.Zero && host.Open < (least.Spacing > TimeSpan.Zero ? 1 : least.Connections))
                {
                    host.Open++;
                    return pace => Leave(host, pace);
                }
            }

            if (wait > Longer(longestWait, least.Wait))
            {
                return null;
            }

            await Task.Delay(Longer(wait, Poll), time, cancellation);
        }
    }

    private void Leave(Host host, HostPace pace)
    {
        lock (hosts)
        {
            host.Open--;
            (host.LastEnd, host.Due) = (Now, Longer(host.Due, Now + pace.Wait));
        }
    }

    private sealed class Host
    {
        public int Open { get; set; }

        public TimeSpan? LastEnd { get; set; }

        public TimeSpan Due { get; set; }
    }
}
