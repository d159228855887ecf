using System.Net;
using Seine.Fetching;

namespace Seine.Pacing;

/// <summary>
/// Admits the requests whose predicted rates fit the line, looking a few deep into those that wait. The hard cap makes a wrong
/// guess harmless, so the line is overbooked by half, and one more is let in whenever it is seen to have room. A server faster
/// than the cap counts as the cap, and once the first in line has been passed over for a while, none may pass it.
/// </summary>
internal sealed class BandwidthGate : IDisposable
{
    private const int LookAhead = 6;
    private const double Overbooking = 1.5;
    private const double UnknownServer = 0.25;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestPassedOver = TimeSpan.FromSeconds(1);

    private readonly List<(double Share, TaskCompletionSource Admitted)> waiting = [];
    private readonly long bytesPerSecond;
    private readonly ServerRates rates;
    private readonly TimeProvider time;
    private readonly ITimer timer;
    private long firstSince;
    private double booked;

    public BandwidthGate(BandwidthCap cap, ServerRates rates, TimeProvider time)
    {
        (bytesPerSecond, this.rates, this.time) = (cap.BytesPerSecond, rates, time);
        timer = time.CreateTimer(_ => Admit(released: 0, cap.HasRoom), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    private int Reach => time.GetElapsedTime(firstSince) < LongestPassedOver ? LookAhead : 1;

    public async ValueTask<Action<FetchResult?>> EnterAsync(IPAddress? address, CancellationToken cancellation)
    {
        var share = Math.Min(1, (address is null ? null : rates.Predict(address)) / bytesPerSecond ?? UnknownServer);
        var admitted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (waiting)
        {
            if (waiting.Count == 0)
            {
                firstSince = time.GetTimestamp();
                timer.Change(Tick, Tick);
            }

            waiting.Add((share, admitted));
        }

        Admit(released: 0);
        using (cancellation.Register(() => admitted.TrySetCanceled(cancellation)))
        {
            await admitted.Task;
        }

        return result =>
        {
            Admit(released: share);
            if (address is not null && result is { Response: { } response, Elapsed.TotalSeconds: > 0 and var seconds })
            {
                rates.Observe(address, (response.ResponseHead.Length + response.Payload.Length) / seconds);
            }
        };
    }

    public void Dispose() => timer.Dispose();

    private void Admit(double released, bool lineHasRoom = false)
    {
        lock (waiting)
        {
            booked -= released;
            for (var place = 0; place < Math.Min(waiting.Count, Reach);)
            {
                var (share, admitted) = waiting[place];
                if (!lineHasRoom && booked + share > Overbooking)
                {
                    place++;
                    continue;
                }

                waiting.RemoveAt(place);
                (booked, lineHasRoom) = (booked + (admitted.TrySetResult() ? share : 0), false);
                firstSince = place == 0 ? time.GetTimestamp() : firstSince;
            }

            if (waiting.Count == 0)
            {
                timer.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
            }
        }
    }
}
