using System.Net.Sockets;

namespace Seine.Fetching;

/// <summary>Holds up each read from a socket until it is allowed. The wait counts towards no time limit.</summary>
/// <param name="Portion">The most bytes that one read asks for.</param>
/// <param name="SocketBuffer">
/// The receive buffer's size. A small one makes TCP slow the server down in step with the reads.
/// </param>
internal sealed record ReadThrottle(Func<int, CancellationToken, ValueTask> TakeAsync, int Portion, int? SocketBuffer = null);

/// <summary>A socket's stream, below TLS, so that headers and handshakes are counted with the bodies.</summary>
internal sealed class ThrottledStream(Socket socket, ReadThrottle throttle, RequestTimer timer) : NetworkStream(socket)
{
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        // Waiting for data first means that only bytes which have arrived are paid for.
        _ = await base.ReadAsync(Memory<byte>.Empty, cancellationToken).ConfigureAwait(false);
        if (buffer.IsEmpty)
        {
            return 0;
        }

        var count = Math.Min(Math.Min(buffer.Length, throttle.Portion), Math.Max(1, Socket.Available));
        await timer.PauseAsync(() => throttle.TakeAsync(count, timer.Token)).ConfigureAwait(false);
        return await base.ReadAsync(buffer[..count], cancellationToken).ConfigureAwait(false);
    }
}
