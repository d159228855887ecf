using Seine.Fetching;

namespace Seine.Pacing;

/// <summary>
/// Takes bytes from a bucket that fills at the cap's rate, or returns how long it is until the bucket will have them.
/// </summary>
internal delegate ValueTask<TimeSpan> ByteBucket(int bytes);

/// <summary>
/// The hard cap on reads. Readers come to the bucket one at a time, in order, and it holds 3% of a second's bytes. With the one
/// portion that may have been taken and not yet read, no second sees more than 1.04 times the cap.
/// </summary>
internal sealed class BandwidthCap(long bytesPerSecond, ByteBucket bucket, TimeProvider time) : IDisposable
{
    public const double BucketSeconds = 0.03;

    private const int LargestSocketBuffer = 200_000;

    private readonly SemaphoreSlim turn = new(1);
    private readonly int portion = (int)Math.Clamp(bytesPerSecond / 100, 1, 1 << 20);
    private long lastWaited;
    private int inHand;

    public long BytesPerSecond => bytesPerSecond;

    /// <summary>No reader has had to wait just now, so the line has room.</summary>
    public bool HasRoom =>
        turn.CurrentCount > 0 && time.GetElapsedTime(Volatile.Read(ref lastWaited)).TotalSeconds > BucketSeconds / 3;

    public ReadThrottle Throttle =>
        new(TakeAsync, portion, bytesPerSecond / 32 is < LargestSocketBuffer and var size ? (int)Math.Max(size, 4_096) : null);

    /// <summary>The bucket of a crawl that one process runs.</summary>
    public static ByteBucket LocalBucket(long bytesPerSecond, TimeProvider time)
    {
        var (level, filledAt) = (0.0, time.GetTimestamp());
        return bytes =>
        {
            var now = time.GetTimestamp();
            var inflow = time.GetElapsedTime(filledAt, now).TotalSeconds * bytesPerSecond;
            level = Math.Min(level + inflow, BucketSeconds * bytesPerSecond);
            filledAt = now;
            var lacking = Math.Max(0, bytes - level);
            level -= lacking > 0 ? 0 : bytes;
            return new(TimeSpan.FromTicks((long)Math.Ceiling(lacking / bytesPerSecond * TimeSpan.TicksPerSecond)));
        };
    }

    public void Dispose() => turn.Dispose();

    private async ValueTask TakeAsync(int bytes, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            // A shared bucket is a round trip away, so a whole portion is taken at a time.
            while (inHand < bytes)
            {
                if (await bucket(portion - inHand).ConfigureAwait(false) is { Ticks: > 0 } wait)
                {
                    await Task.Delay(wait + TimeSpan.FromMilliseconds(1), time, cancellation).ConfigureAwait(false);
                    Volatile.Write(ref lastWaited, time.GetTimestamp());
                }
                else
                {
                    inHand = portion;
                }
            }

            inHand -= bytes;
        }
        finally
        {
            turn.Release();
        }
    }
}
