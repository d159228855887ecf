using Seine.Fetching;

namespace Seine.Pacing;

/// <summary>
/// Finds how many requests to have open. By Little's law, more of them raise the throughput for as long as the latency stays put.
/// So the limit doubles while it is all in use and the latency is near the best seen, and falls back when latency rises with no
/// gain in throughput, or when connections start to fail. It judges once for about every limit's worth of requests. Not
/// thread-safe.
/// </summary>
internal sealed class ConcurrencyTuner(int most, TimeProvider time)
{
    private const int Start = 256;
    private const int Fewest = 32;

    private static readonly TimeSpan ShortestRound = TimeSpan.FromMilliseconds(200);

    private long roundStarted = time.GetTimestamp();
    private (int Requests, int Failures, double LogLatency, int Peak) round;
    private double bestLatency = double.MaxValue;
    private double lastThroughput;
    private double? usualFailures;

    public int Limit { get; private set; } = Math.Min(Start, most);

    /// <param name="open">The requests that were open when this one ended.</param>
    public void Observe(FetchResult result, int open)
    {
        var failed = result.Failure?.Kind is FailureKind.Timeout or FailureKind.Connection or FailureKind.Truncated;
        round.Requests++;
        round.Failures += failed ? 1 : 0;
        round.LogLatency += failed ? 0 : Math.Log(result.Elapsed.TotalMilliseconds + 1);
        round.Peak = Math.Max(round.Peak, open);
        if (round.Requests >= Limit && time.GetElapsedTime(roundStarted) is var elapsed && elapsed >= ShortestRound)
        {
            Limit = Math.Min(most, Math.Max(Fewest, (int)(Limit * Judge(elapsed))));
            (round, roundStarted) = (default, time.GetTimestamp());
        }
    }

    private double Judge(TimeSpan elapsed)
    {
        // The geometric mean, so that a few slow servers do not speak for all.
        var answered = round.Requests - round.Failures;
        var latency = answered == 0 ? bestLatency : Math.Exp(round.LogLatency / answered);
        var (throughput, failures) = (answered / elapsed.TotalSeconds, (double)round.Failures / round.Requests);
        var factor = round.Peak < Limit * 0.9 ? 1
            : failures > (usualFailures ?? failures) + 0.1 ? 0.7
            : latency < bestLatency * 1.3 ? 2
            : latency > bestLatency * 2 && throughput < lastThroughput * 1.1 ? 0.8
            : 1;

        // Both drift, since a crawl moves on to other servers.
        bestLatency = Math.Min(bestLatency * 1.02, latency);
        usualFailures = ((usualFailures ?? failures) * 4 + failures) / 5;
        lastThroughput = throughput;
        return factor;
    }
}
