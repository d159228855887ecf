namespace Seine.Fetching;

/// <summary>
/// Times the requests of one connection, and cancels its token at a long silence or at the deadline. A read only notes the time;
/// the timer works out, when it fires, whether a limit has really passed.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    private static readonly TimeSpan LongestSleep = TimeSpan.FromDays(1);

    private readonly CancellationTokenSource _source = new();
    private readonly Lock _lock = new();
    private readonly FetchOptions _options;
    private readonly TimeProvider _time;
    private readonly ReadThrottle? _throttle;
    private readonly ITimer _timer;
    private long _started;
    private long _heard;
    private bool _running;

    public Watchdog(FetchOptions options, TimeProvider time, ReadThrottle? throttle)
    {
        (_options, _time, _throttle) = (options, time, throttle);
        _timer = time.CreateTimer(_ => Check(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public CancellationToken Token => _source.Token;

    /// <summary>The limit that passed. Once one has, the watchdog is spent.</summary>
    public FetchFailure? Verdict { get; private set; }

    public void Start() => Run(_time.GetTimestamp());

    public void Heard() => Volatile.Write(ref _heard, _time.GetTimestamp());

    /// <summary>Leaves the timer set: firing once for nothing is cheaper than resetting it.</summary>
    public void Stop()
    {
        lock (_lock)
        {
            _running = false;
        }
    }

    public void Abort() => _source.Cancel();

    /// <summary>Waits for the throttle with both clocks stopped.</summary>
    public ValueTask ThrottleAsync(int bytesRead) => _throttle is null ? default : PauseAsync(_throttle, bytesRead);

    /// <summary>The token's source holds no resource, and stays usable for a timer or a caller that aborts late.</summary>
    public void Dispose()
    {
        Stop();
        _timer.Dispose();
    }

    private async ValueTask PauseAsync(ReadThrottle throttle, int bytesRead)
    {
        Stop();
        var paused = _time.GetTimestamp();
        await throttle(bytesRead, Token).ConfigureAwait(false);
        Run(_started + _time.GetTimestamp() - paused);
    }

    private void Run(long started)
    {
        lock (_lock)
        {
            (_started, _running) = (started, true);
            Heard();
        }

        Check();
    }

    private void Check()
    {
        lock (_lock)
        {
            if (!_running)
            {
                return;
            }

            var (toDeadline, toTimeout) = (Left(_options.Deadline, _started), Left(_options.Timeout, Volatile.Read(ref _heard)));
            if (toDeadline > TimeSpan.Zero && toTimeout > TimeSpan.Zero)
            {
                _timer.Change(toDeadline < toTimeout ? toDeadline : toTimeout, Timeout.InfiniteTimeSpan);
                return;
            }

            Verdict = toTimeout <= toDeadline
                ? new(FailureKind.Timeout, $"the server was silent for {Seconds(_options.Timeout)} (--timeout)")
                : new(FailureKind.Deadline, $"the response took longer than {Seconds(_options.Deadline)} (--deadline)");
        }

        Abort();
    }

    private TimeSpan Left(TimeSpan limit, long since) => limit == TimeSpan.Zero
        ? LongestSleep
        : TimeSpan.FromTicks(Math.Min((limit - _time.GetElapsedTime(since)).Ticks, LongestSleep.Ticks));

    private static string Seconds(TimeSpan time) => FormattableString.Invariant($"{time.TotalSeconds:0.###}s");
}
