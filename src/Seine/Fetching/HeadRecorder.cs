using System.Buffers;

namespace Seine.Fetching;

/// <summary>Keeps the heads of one exchange exactly as they crossed the wire. Interim 1xx responses are dropped.</summary>
internal sealed class HeadRecorder
{
    /// <summary>The limit on a response's headers, the same as Chromium's.</summary>
    public const int MaxKibibytes = 256;

    private readonly ArrayBufferWriter<byte> _request = new();
    private readonly ArrayBufferWriter<byte> _response = new();
    private int _lineStart;

    public bool HasSent => _request.WrittenCount > 0;

    public bool HasAnswer => _response.WrittenCount > 0;

    public MessageHead Request => new(_request.WrittenSpan.ToArray());

    /// <summary>Null until the final response's empty line has come.</summary>
    public MessageHead? Response { get; private set; }

    public void Sent(ReadOnlySpan<byte> bytes) => _request.Write(bytes);

    public void Received(ReadOnlySpan<byte> bytes)
    {
        while (Response is null && HasSent && !bytes.IsEmpty)
        {
            var end = bytes.IndexOf((byte)'\n') + 1;
            _response.Write(end > 0 ? bytes[..end] : bytes);
            bytes = end > 0 ? bytes[end..] : [];
            if (end > 0)
            {
                EndLine();
            }
        }
    }

    public void Reset()
    {
        _request.ResetWrittenCount();
        _response.ResetWrittenCount();
        (_lineStart, Response) = (0, null);
    }

    private void EndLine()
    {
        var head = _response.WrittenSpan;
        var isLast = head[_lineStart..] is [(byte)'\n'] or [(byte)'\r', (byte)'\n'];
        _lineStart = head.Length;
        if (!isLast)
        {
            return;
        }

        var status = head[Math.Min("HTTP/1.1 ".Length, head.Length)..];
        if (status.StartsWith("1"u8) && !status.StartsWith("101"u8))
        {
            _response.ResetWrittenCount();
            _lineStart = 0;
        }
        else
        {
            Response = new MessageHead(head.ToArray());
        }
    }
}
