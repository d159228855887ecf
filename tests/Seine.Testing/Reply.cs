using System.IO.Compression;
using System.Net;
using System.Text;

namespace Seine.Testing;

/// <summary>What a <see cref="SimulatedWeb"/> answers. Vary one with <see cref="With"/> and <c>with { }</c>.</summary>
public sealed record Reply(int Status = 200)
{
    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    public ReadOnlyMemory<byte> Body { get; init; }

    /// <summary>The wait before the first byte.</summary>
    public TimeSpan Latency { get; init; }

    /// <summary>Sends the body in chunks of this size, with no Content-Length.</summary>
    public int? ChunkSize { get; init; }

    /// <summary>Writes the whole reply by itself. The connection is closed afterwards.</summary>
    public Func<ServedConnection, Task>? Script { get; init; }

    public static Reply NotFound { get; } = Text("Not found") with { Status = 404 };

    /// <summary>Reads the request and never answers.</summary>
    public static Reply Stall { get; } = Scripted(connection => connection.WaitAsync(Timeout.InfiniteTimeSpan));

    /// <summary>Reads the request and resets the connection.</summary>
    public static Reply Reset { get; } = Scripted(connection => connection.ResetAsync());

    public static Reply Html(string html) => Text(html, "text/html; charset=utf-8");

    /// <summary>A page that holds nothing but links to the targets.</summary>
    public static Reply Links(params IEnumerable<string> targets) =>
        Html(string.Concat(targets.Select(WebUtility.HtmlEncode).Select(target => $"<a href=\"{target}\">{target}</a>\n")));

    public static Reply Text(string text, string contentType = "text/plain") => Bytes(Encoding.UTF8.GetBytes(text), contentType);

    public static Reply Bytes(ReadOnlyMemory<byte> body, string contentType) =>
        new() { Body = body, Headers = [("Content-Type", contentType)] };

    public static Reply Redirect(string location, int status = 302) => new Reply(status).With("Location", location);

    /// <summary>Sends these characters as Latin-1 bytes, whatever they are, and closes the connection.</summary>
    public static Reply Raw(string bytes) => Scripted(connection => connection.WriteAsync(bytes));

    public static Reply Scripted(Func<ServedConnection, Task> script) => new() { Script = script };

    /// <summary>A page that never ends: one byte after each pause.</summary>
    public static Reply Drip(TimeSpan pause) => Scripted(async connection =>
    {
        await connection.WriteAsync("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n");
        while (true)
        {
            await connection.WriteAsync("x");
            await connection.WaitAsync(pause);
        }
    });

    public Reply With(string name, string value) => this with { Headers = [.. Headers, (name, value)] };

    /// <summary>Compresses the body and says so: <c>gzip</c>, <c>deflate</c>, <c>br</c> or <c>zstd</c>.</summary>
    public Reply Encoded(string coding)
    {
        var encoded = new MemoryStream();
        using (Stream encoder = coding switch
        {
            "gzip" => new GZipStream(encoded, CompressionLevel.Optimal),
            "deflate" => new ZLibStream(encoded, CompressionLevel.Optimal),
            "br" => new BrotliStream(encoded, CompressionLevel.Optimal),
            "zstd" => new ZstdSharp.CompressionStream(encoded),
            _ => throw new ArgumentOutOfRangeException(nameof(coding)),
        })
        {
            encoder.Write(Body.Span);
        }

        return With("Content-Encoding", coding) with { Body = encoded.ToArray() };
    }
}
