using Seine.Fetching;
using Seine.Frontier;
using static Seine.Units.Durations;

namespace Seine.Visiting;

/// <summary>Decides how long a host rests after a request, and when it has failed often enough to be set aside.</summary>
/// <param name="delay">The least wait. With none, a host rests for as long as its last response took.</param>
/// <param name="longestWait">A host that asks for more is set aside.</param>
internal sealed class Politeness(TimeSpan? delay, int perHost, TimeSpan longestWait)
{
    public const int MostStrikes = 100;

    private static readonly TimeSpan ShortestAuto = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestAuto = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan TimerStep = TimeSpan.FromMilliseconds(1);

    /// <summary>1s, 3s, 9s and so on, up to 5 minutes.</summary>
    public static TimeSpan Backoff(int failures) => TimeSpan.FromSeconds(Math.Min(Math.Pow(3, failures), 300));

    /// <summary>Whether asking again may well give a better result.</summary>
    public static bool IsPassing(FetchResult result) =>
        result.Failure?.IsTransient ?? result.Response?.Status is 408 or 429 or (>= 500 and not (501 or 505));

    /// <summary>The pace that a host is owed whatever it answers.</summary>
    public HostPace Least(bool isLoopback, TimeSpan? crawlDelay)
    {
        var floor = Longer(delay ?? (isLoopback ? TimeSpan.Zero : ShortestAuto), crawlDelay ?? TimeSpan.Zero);
        return new HostPace(floor, floor, perHost) { Strikes = 0 };
    }

    /// <summary>Why a Crawl-delay cannot be honoured, or null.</summary>
    public string? Refuse(TimeSpan? crawlDelay) => TooLong("its robots.txt asks for a Crawl-delay of", crawlDelay);

    public HostPace After(Lease lease, HostPace least, FetchResult result)
    {
        var wait = delay is null && result.Elapsed >= TimerStep
            ? Longer(least.Wait, Shorter(result.Elapsed, LongestAuto))
            : least.Wait;
        var weight = WeightOf(result);
        if (weight == 0)
        {
            return least with { Wait = wait, Strikes = null };
        }

        // One bad URL must not condemn its host, so only first attempts count. The rest that grows with the strikes
        // adds up to about 15 seconds, which a restarting server needs before it is given up.
        var added = lease.Attempts == 0 ? weight : 0;
        var asked = result.Response is { Status: 429 or 503 } busy
            ? busy.RetryAfter ?? (busy.Status == 429 ? Backoff(lease.Attempts) : null)
            : null;
        var cause = result.Failure?.Detail ?? $"status {result.Response?.Status}";
        return least with
        {
            Wait = Longer(Longer(wait, asked ?? TimeSpan.Zero), TimeSpan.FromMilliseconds(3L * lease.HostStrikes * added)),
            Strikes = added,
            SetAside = TooLong("it answered with a Retry-After of", asked)
                ?? (lease.HostStrikes + added >= MostStrikes ? $"it kept failing (last: {cause})" : null),
        };
    }

    /// <summary>
    /// A host is set aside after 10 time-outs in a row, 20 failed connections or gateway errors, or 34 other 5xx.
    /// </summary>
    private static int WeightOf(FetchResult result) => (result.Failure?.Kind, result.Response?.Status) switch
    {
        (FailureKind.Timeout or FailureKind.Deadline, _) => 10,
        (FailureKind.TooLarge or FailureKind.MediaType or FailureKind.Truncated or FailureKind.HookFailed, _) => 0,
        (not null, _) or (_, 429 or 502 or 503 or 504) => 5,
        (_, >= 500) => 3,
        _ => 0,
    };

    private string? TooLong(string request, TimeSpan? asked) => asked is { } wait && wait > longestWait
        ? $"{request} {Rough(wait)}, which is more than --max-wait {Exact(longestWait)}"
        : null;
}
