using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Seine.Testing;

/// <summary>The server's end of one connection, for replies that misbehave.</summary>
public sealed class ServedConnection
{
    private readonly Socket _socket;
    private readonly Stream _stream;
    private readonly CancellationToken _stopping;
    private readonly ArrayBufferWriter<byte> _input = new();
    private readonly ArrayBufferWriter<byte> _output = new();

    internal ServedConnection(Socket socket, Stream stream, CancellationToken stopping) =>
        (_socket, _stream, _stopping) = (socket, stream, stopping);

    public Task WriteAsync(string latin1) => WriteAsync(Encoding.Latin1.GetBytes(latin1));

    public async Task WriteAsync(ReadOnlyMemory<byte> bytes) => await _stream.WriteAsync(bytes, _stopping);

    /// <summary>Waits, but not past the server's end.</summary>
    public Task WaitAsync(TimeSpan time) => Task.Delay(time, _stopping);

    public Task ResetAsync()
    {
        _socket.Close(timeout: 0);
        return Task.CompletedTask;
    }

    /// <summary>The next request's head, or null once the client has closed. Requests have no bodies here.</summary>
    internal async ValueTask<string?> ReadHeadAsync()
    {
        _input.ResetWrittenCount();
        while (_input.WrittenSpan.IndexOf("\r\n\r\n"u8) < 0)
        {
            var count = await _stream.ReadAsync(_input.GetMemory(1024), _stopping);
            if (count == 0)
            {
                return null;
            }

            _input.Advance(count);
        }

        return Encoding.UTF8.GetString(_input.WrittenSpan);
    }

    internal ReadOnlyMemory<byte> Serialize(Reply reply)
    {
        _output.ResetWrittenCount();
        Append($"HTTP/1.1 {reply.Status} {(HttpStatusCode)reply.Status}\r\n");
        foreach (var (name, value) in reply.Headers)
        {
            Append($"{name}: {value}\r\n");
        }

        if (reply.ChunkSize is not { } size)
        {
            Append($"Content-Length: {reply.Body.Length}\r\n\r\n");
            _output.Write(reply.Body.Span);
            return _output.WrittenMemory;
        }

        Append("Transfer-Encoding: chunked\r\n\r\n");
        foreach (var chunk in reply.Body.ToArray().Chunk(size).Append([]))
        {
            Append($"{chunk.Length:x}\r\n");
            _output.Write(chunk);
            Append("\r\n");
        }

        return _output.WrittenMemory;
    }

    private void Append(string text) => Encoding.UTF8.GetBytes(text, _output);
}
