using Seine.Fetching;

namespace Seine.Pacing;

/// <summary>
/// Limits the requests that are open at once, to the user's number or to a tuned one, and within the limit on open files.
/// </summary>
internal sealed class ConnectionLimit : IDisposable
{
    private const int MostTuned = 2_048;

    private readonly SemaphoreSlim slots;
    private readonly ConcurrencyTuner? tuner;
    private readonly Action<FetchResult?> leave;
    private int permits;
    private int open;

    public ConnectionLimit(int? concurrency, TimeProvider time)
    {
        tuner = concurrency is null ? new ConcurrencyTuner(Math.Min(MostTuned, OpenFiles.ForRequests), time) : null;
        Limit = permits = tuner?.Limit ?? Math.Min(concurrency ?? 1, OpenFiles.ForRequests);
        (slots, leave) = (new SemaphoreSlim(permits), Leave);
    }

    public int Limit { get; private set; }

    /// <summary>Returns what to call when the request has ended, with its result if it had one.</summary>
    public async ValueTask<Action<FetchResult?>> EnterAsync(CancellationToken cancellation)
    {
        await slots.WaitAsync(cancellation);
        Interlocked.Increment(ref open);
        return leave;
    }

    public void Dispose() => slots.Dispose();

    private void Leave(FetchResult? result)
    {
        lock (slots)
        {
            var wereOpen = Interlocked.Decrement(ref open) + 1;
            if (tuner is not null && result is not null)
            {
                tuner.Observe(result, wereOpen);
                Limit = tuner.Limit;
            }

            // A lower limit takes effect as requests end and their permits are not handed on.
            if (--permits < Limit)
            {
                slots.Release(Limit - permits);
                permits = Limit;
            }
        }
    }
}
