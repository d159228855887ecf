using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Seine.Testing;

/// <summary>The server's end of one connection, for replies that misbehave.</summary>
public sealed class ServedConnection
{
    private readonly Socket socket;
    private readonly Stream stream;
    private readonly CancellationToken stopping;
    private readonly ArrayBufferWriter<byte> input = new();
    private readonly ArrayBufferWriter<byte> output = new();

    internal ServedConnection(Socket socket, Stream stream, CancellationToken stopping) =>
        (this.socket, this.stream, this.stopping) = (socket, stream, stopping);

    public Task WriteAsync(string latin1) => WriteAsync(Encoding.Latin1.GetBytes(latin1));

    public async Task WriteAsync(ReadOnlyMemory<byte> bytes) => await stream.WriteAsync(bytes, stopping);

    /// <summary>Waits, but not past the server's end.</summary>
    public Task WaitAsync(TimeSpan time) => Task.Delay(time, stopping);

    /// <summary>Ends the TCP stream in order, but with no close_notify of TLS.</summary>
    public Task CutAsync()
    {
        socket.Shutdown(SocketShutdown.Both);
        return Task.CompletedTask;
    }

    public Task ResetAsync()
    {
        socket.Close(timeout: 0);
        return Task.CompletedTask;
    }

    /// <summary>The next request's head, or null once the client has closed. Requests have no bodies here.</summary>
    internal async ValueTask<string?> ReadHeadAsync()
    {
        input.ResetWrittenCount();
        while (input.WrittenSpan.IndexOf("\r\n\r\n"u8) < 0)
        {
            var count = await stream.ReadAsync(input.GetMemory(1024), stopping);
            if (count == 0)
            {
                return null;
            }

            input.Advance(count);
        }

        return Encoding.UTF8.GetString(input.WrittenSpan);
    }

    internal ReadOnlyMemory<byte> Serialize(Reply reply)
    {
        output.ResetWrittenCount();
        Append($"HTTP/1.1 {reply.Status} {(HttpStatusCode)reply.Status}\r\n");
        foreach (var (name, value) in reply.Headers)
        {
            Append($"{name}: {value}\r\n");
        }

        if (reply.ChunkSize is not { } size)
        {
            Append($"Content-Length: {reply.Body.Length}\r\n\r\n");
            output.Write(reply.Body.Span);
            return output.WrittenMemory;
        }

        Append("Transfer-Encoding: chunked\r\n\r\n");
        foreach (var chunk in reply.Body.ToArray().Chunk(size).Append([]))
        {
            Append($"{chunk.Length:x}\r\n");
            output.Write(chunk);
            Append("\r\n");
        }

        return output.WrittenMemory;
    }

    private void Append(string text) => Encoding.UTF8.GetBytes(text, output);
}
