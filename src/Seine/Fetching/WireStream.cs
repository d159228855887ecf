using System.Runtime.CompilerServices;

namespace Seine.Fetching;

/// <summary>Stands between the handler and the socket, above TLS, and reports what passes.</summary>
internal sealed class WireStream(Stream inner, HeadRecorder recorder, Watchdog watchdog) : ForwardStream
{
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var count = await inner.ReadAsync(buffer, cancellationToken);
        watchdog.Heard();
        recorder.Received(buffer.Span[..count]);
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        recorder.Sent(buffer.Span);
        return inner.WriteAsync(buffer, cancellationToken);
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
