using Seine.Units;

namespace Seine.Fetching;

/// <summary>
/// Times the requests of one connection, and cancels its token at a long silence or at the deadline. A read only notes the time;
/// the timer works out, when it fires, whether a limit has really passed.
/// </summary>
internal sealed class RequestTimer : IDisposable
{
    private static readonly TimeSpan LongestSleep = TimeSpan.FromDays(1);

    private readonly CancellationTokenSource source = new();
    private readonly Lock gate = new();
    private readonly FetchOptions options;
    private readonly TimeProvider time;
    private readonly ITimer timer;
    private long started;
    private long heard;
    private bool running;

    public RequestTimer(FetchOptions options, TimeProvider time)
    {
        (this.options, this.time) = (options, time);
        timer = time.CreateTimer(_ => Check(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public CancellationToken Token => source.Token;

    /// <summary>The limit that passed. Once one has, the watchdog is spent.</summary>
    public FetchFailure? Verdict { get; private set; }

    /// <summary>The time since the request started, less the pauses.</summary>
    public TimeSpan Elapsed => time.GetElapsedTime(started);

    /// <summary>The time since the server was last heard.</summary>
    public TimeSpan Silence => time.GetElapsedTime(Volatile.Read(ref heard));

    public void Start() => Run(time.GetTimestamp());

    public void Heard() => Volatile.Write(ref heard, time.GetTimestamp());

    /// <summary>Leaves the timer set: firing once for nothing is cheaper than resetting it.</summary>
    public void Stop()
    {
        lock (gate)
        {
            running = false;
        }
    }

    public void Abort() => source.Cancel();

    /// <summary>Waits with both clocks stopped.</summary>
    public async ValueTask PauseAsync(Func<ValueTask> wait)
    {
        var (wasRunning, paused) = (Volatile.Read(ref running), time.GetTimestamp());
        Stop();
        await wait().ConfigureAwait(false);
        if (wasRunning)
        {
            Run(started + time.GetTimestamp() - paused);
        }
    }

    /// <summary>The token's source holds no resource, and stays usable for a timer or a caller that aborts late.</summary>
    public void Dispose()
    {
        Stop();
        timer.Dispose();
    }

    private void Run(long since)
    {
        lock (gate)
        {
            (started, running) = (since, true);
            Heard();
        }

        Check();
    }

    private void Check()
    {
        lock (gate)
        {
            if (!running)
            {
                return;
            }

            var (toDeadline, toTimeout) = (Left(options.Deadline, started), Left(options.Timeout, Volatile.Read(ref heard)));
            if (toDeadline > TimeSpan.Zero && toTimeout > TimeSpan.Zero)
            {
                timer.Change(toDeadline < toTimeout ? toDeadline : toTimeout, Timeout.InfiniteTimeSpan);
                return;
            }

            Verdict = toTimeout <= toDeadline
                ? new(FailureKind.Timeout, $"the server was silent for {Durations.Exact(options.Timeout)} (--timeout)")
                : new(FailureKind.Deadline, $"the response took longer than {Durations.Exact(options.Deadline)} (--deadline)");
        }

        Abort();
    }

    private TimeSpan Left(TimeSpan limit, long since) => limit == TimeSpan.Zero
        ? LongestSleep
        : TimeSpan.FromTicks(Math.Min((limit - time.GetElapsedTime(since)).Ticks, LongestSleep.Ticks));
}
