using System.Buffers;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>Keeps the heads of one exchange exactly as they crossed the wire. Interim 1xx responses are dropped.</summary>
internal sealed class HeadRecorder
{
    /// <summary>The limit on a response's headers, the same as Chromium's.</summary>
    public const int MaxKibibytes = 256;

    private readonly ArrayBufferWriter<byte> request = new();
    private readonly ArrayBufferWriter<byte> response = new();
    private int lineStart;

    public bool HasSent => request.WrittenCount > 0;

    public bool HasAnswer => response.WrittenCount > 0;

    public MessageHead Request => new(request.WrittenSpan.ToArray());

    /// <summary>Null until the final response's empty line has come.</summary>
    public MessageHead? Response { get; private set; }

    public void Sent(ReadOnlySpan<byte> bytes) => request.Write(bytes);

    /// <summary>Takes the bytes before the handler does, which then sees no header line that it would refuse.</summary>
    public void Received(Span<byte> bytes)
    {
        while (Response is null && HasSent && !bytes.IsEmpty)
        {
            var end = bytes.IndexOf((byte)'\n') + 1;
            var isWholeHeaderLine = end > 0 && lineStart > 0 && lineStart == response.WrittenCount;
            response.Write(end > 0 ? bytes[..end] : bytes);
            if (isWholeHeaderLine)
            {
                Mend(bytes[..(end - 1)]);
            }

            bytes = end > 0 ? bytes[end..] : [];
            if (end > 0)
            {
                EndLine();
            }
        }
    }

    public void Reset()
    {
        request.ResetWrittenCount();
        response.ResetWrittenCount();
        (lineStart, Response) = (0, null);
    }

    /// <summary>Browsers pass over a line with no valid name, where the handler would give up on the page.</summary>
    private static void Mend(Span<byte> line)
    {
        if (line is [not ((byte)' ' or (byte)'\t'), _, ..]
            && !HeaderField.IsName(line[..Math.Max(line.IndexOf((byte)':'), 0)].TrimEnd((byte)' ')))
        {
            line.Fill((byte)' ');
            "x:"u8.CopyTo(line);
        }
    }

    private void EndLine()
    {
        var head = response.WrittenSpan;
        var isLast = head[lineStart..] is [(byte)'\n'] or [(byte)'\r', (byte)'\n'];
        lineStart = head.Length;
        if (!isLast)
        {
            return;
        }

        var status = head[Math.Min("HTTP/1.1 ".Length, head.Length)..];
        if (status.StartsWith("1"u8) && !status.StartsWith("101"u8))
        {
            response.ResetWrittenCount();
            lineStart = 0;
        }
        else
        {
            Response = new MessageHead(head.ToArray());
        }
    }
}
