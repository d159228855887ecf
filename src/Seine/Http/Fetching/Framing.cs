using System.Globalization;
using System.Text;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>What a response's head says of where its body ends (RFC 9112, section 6.3), and of its connection.</summary>
/// <param name="Length">Null for a body that is chunked, or ends with its connection.</param>
internal readonly record struct Framing(int Status, long? Length, bool IsChunked, bool KeepsAlive)
{
    private static ReadOnlySpan<byte> Protocol => "HTTP/"u8;

    /// <summary>Whether these first bytes could be those of a response.</summary>
    public static bool MayStart(ReadOnlySpan<byte> bytes) => bytes.StartsWith(Protocol) || Protocol.StartsWith(bytes);

    /// <exception cref="FetchException">It has no status line, or two lengths that differ.</exception>
    public static Framing Of(MessageHead head)
    {
        var bytes = head.Bytes.Span;
        var (status, keepsAlive) = (StatusOf(bytes), bytes.StartsWith("HTTP/1.1"u8));
        var (length, isChunked, closes, disagree) = ((long?)null, false, false, false);
        for (var fields = new FieldReader(bytes); fields.Next();)
        {
            if (fields.Is("Content-Length"))
            {
                foreach (var item in fields.Value.Split((byte)','))
                {
                    var isNumber = long.TryParse(fields.Value[item].Trim(" \t"u8), NumberStyles.None, null, out var stated);
                    disagree |= isNumber && (length ??= stated) != stated;
                }
            }
            else if (fields.Is("Transfer-Encoding"))
            {
                isChunked |= Lists(fields.Value, "chunked"u8);
            }
            else if (fields.Is("Connection"))
            {
                keepsAlive |= Lists(fields.Value, "keep-alive"u8);
                closes |= Lists(fields.Value, "close"u8);
            }
        }

        keepsAlive &= !closes;
        return status is < 200 or 204 or 304 ? new(status, 0, IsChunked: false, keepsAlive)
            : isChunked ? new(status, null, IsChunked: true, keepsAlive)
            : disagree ? throw new FetchException(FailureKind.Protocol, "the response gives two different lengths")
            : new(status, length, IsChunked: false, keepsAlive && length is not null);
    }

    /// <exception cref="FetchException">The line starts no chunk.</exception>
    public static long ChunkSize(ReadOnlySpan<byte> line)
    {
        var digits = (line.IndexOf((byte)';') is >= 0 and var extension ? line[..extension] : line).TrimEnd(" \t"u8);
        return ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out var size) && size < long.MaxValue
            ? (long)size
            : throw new FetchException(FetchFailure.NotHttp);
    }

    /// <summary>Like browsers, takes any version and any spacing.</summary>
    private static int StatusOf(ReadOnlySpan<byte> head)
    {
        var rest = head[head.IndexOfAny(" \n"u8)..].TrimStart((byte)' ');
        return rest is [>= (byte)'1', _, _, < (byte)'0' or > (byte)'9', ..]
            && int.TryParse(rest[..3], NumberStyles.None, null, out var status)
                ? status
                : throw new FetchException(FetchFailure.NotHttp);
    }

    private static bool Lists(ReadOnlySpan<byte> list, ReadOnlySpan<byte> word)
    {
        foreach (var item in list.Split((byte)','))
        {
            if (Ascii.EqualsIgnoreCase(list[item].Trim(" \t\r\n"u8), word))
            {
                return true;
            }
        }

        return false;
    }
}
