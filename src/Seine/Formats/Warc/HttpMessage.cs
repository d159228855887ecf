using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace Seine.Warc;

/// <summary>An HTTP request or response as it is stored in a record's block. Threads may share it.</summary>
public sealed class HttpMessage
{
    /// <summary>The most that <see cref="Body"/> decodes.</summary>
    internal const int MaxBodyLength = 1 << 30;

    private readonly MessageHead head;
    private readonly ReadOnlyMemory<byte> stored;

    // Boxed, so that another thread sees all of the value or none.
    private StrongBox<ReadOnlyMemory<byte>>? payload;
    private StrongBox<ReadOnlyMemory<byte>>? body;

    private HttpMessage(ReadOnlyMemory<byte> block, int status)
    {
        head = MessageHead.Of(block);
        stored = block[head.Bytes.Length..];
        Status = status;
    }

    /// <summary>The status code, or 0 for a request.</summary>
    public int Status { get; }

    /// <summary>The Content-Type header.</summary>
    public string? ContentType => Header("Content-Type");

    /// <summary>The first line and the headers, with the closing blank line.</summary>
    public ReadOnlyMemory<byte> Head => head.Bytes;

    /// <summary>The body without its chunk marks, still content-encoded.</summary>
    public ReadOnlyMemory<byte> Payload => (payload ??= new(IsChunked ? Unchunk(stored) : stored)).Value;

    /// <summary>The payload with its Content-Encoding undone, as far as it can be.</summary>
    internal ReadOnlyMemory<byte> Body => (body ??= new(DecodeBody(MaxBodyLength).Bytes)).Value;

    private bool IsChunked => Header("Transfer-Encoding")?.Contains("chunked", StringComparison.OrdinalIgnoreCase) == true;

    internal static HttpMessage? Parse(ReadOnlyMemory<byte> block)
    {
        var line = block.Span.IndexOf((byte)'\n') is >= 0 and var end ? block.Span[..end] : block.Span;
        if (!line.StartsWith("HTTP/"u8))
        {
            return line.IndexOf(" HTTP/"u8) > 0 ? new(block, 0) : null;
        }

        return Utf8Parser.TryParse(line[(line.IndexOf((byte)' ') + 1)..].TrimStart((byte)' '), out ushort status, out _)
            ? new(block, status)
            : null;
    }

    /// <summary>The first value of a header, or null.</summary>
    /// <param name="name">The header's name, in any case.</param>
    public string? Header(string name) => head[name];

    /// <summary>Every value of a header.</summary>
    /// <param name="name">The header's name, in any case.</param>
    public IReadOnlyList<string> Headers(string name) => head.Values(name);

    /// <summary>The payload with its Content-Encoding undone. One that is not in that coding comes as it is.</summary>
    /// <param name="maxLength">The most bytes to decode, from 0 to the default of 1 GiB.</param>
    /// <exception cref="InvalidDataException">The compressed data is damaged, or the body is longer than that.</exception>
    public ReadOnlyMemory<byte> ReadBody(int maxLength = MaxBodyLength)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxLength);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxLength, MaxBodyLength);
        var decoded = DecodeBody(maxLength);
        return decoded.End == InflationEnd.Damaged
            ? throw new InvalidDataException($"The body's {Header("Content-Encoding")} data is damaged or cut short.")
            : decoded.End == InflationEnd.PastLimit || decoded.Bytes.Length > maxLength
            ? throw new InvalidDataException($"The body is longer than {maxLength} bytes.")
            : decoded.Bytes;
    }

    /// <summary>Decodes at most <paramref name="limit"/> bytes of the payload.</summary>
    internal Inflation DecodeBody(int limit)
    {
        var body = new Inflation(Payload, InflationEnd.Complete);
        foreach (var coding in Enumerable.Reverse(ContentCoding.Parse(Headers("Content-Encoding"))).Take(Inflation.MaxLayers))
        {
            body = body.Undo(coding, limit);
        }

        return body;
    }

    /// <summary>
    /// Joins the chunks. Some writers store the joined body under the old header, and that is returned as it is.
    /// </summary>
    private static ReadOnlyMemory<byte> Unchunk(ReadOnlyMemory<byte> stored)
    {
        var rest = stored.Span;
        var joined = new byte[rest.Length];
        var length = 0;
        while (Utf8Parser.TryParse(rest, out uint size, out var digits, 'X')
            && rest[digits..].TrimStart(" \t"u8) is [(byte)'\r' or (byte)'\n' or (byte)';', ..]
            && rest.IndexOf((byte)'\n') is >= 0 and var lineEnd)
        {
            rest = rest[(lineEnd + 1)..];
            var chunk = rest[..(int)Math.Min(size, rest.Length)];
            chunk.CopyTo(joined.AsSpan(length));
            length += chunk.Length;
            rest = rest[chunk.Length..].TrimStart("\r\n"u8);
            if (size == 0 || rest.IsEmpty)
            {
                return joined.AsMemory(0, length);
            }
        }

        return stored;
    }
}
