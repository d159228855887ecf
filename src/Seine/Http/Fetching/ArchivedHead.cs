using System.Buffers;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>Makes the head of a message fit for the archive, and leaves every other byte as it was.</summary>
internal static class ArchivedHead
{
    /// <summary>A response is read by these, so they are its own even if a secret request header has the same name.</summary>
    private static readonly string[] Descriptive =
        ["Content-Type", "Content-Encoding", "Content-Language", "Cache-Control", "Date", "Link", "Location"];

    /// <summary>
    /// Secret values are blanked, though a Set-Cookie keeps its cookie's name. Framing that no longer describes the stored
    /// payload is renamed, as Common Crawl does it.
    /// </summary>
    public static MessageHead Of(MessageHead head, string[] secretNames, bool reframed)
    {
        ArrayBufferWriter<byte>? edited = null;
        var copied = 0;
        for (var fields = new FieldReader(head.Bytes.Span); fields.Next();)
        {
            if (reframed && fields.IsAny("Transfer-Encoding", "Content-Length"))
            {
                Replace(fields.Start, fields.Start, "X-Crawler-"u8);
            }
            else if (fields.Is("Set-Cookie"))
            {
                var mark = fields.Value.IndexOfAny("=;"u8);
                var hasName = mark > 0 && fields.Value[mark..] is [(byte)'=', not (byte)'=', ..];
                Replace(fields.ValueStart + (hasName ? mark + 1 : 0), fields.ValueEnd, "[redacted]"u8);
            }
            else if (fields.IsAny(secretNames) && !(head.Bytes.Span.StartsWith("HTTP/"u8) && fields.IsAny(Descriptive)))
            {
                Replace(fields.ValueStart, fields.ValueEnd, "[redacted]"u8);
            }
        }

        edited?.Write(head.Bytes.Span[copied..]);
        return edited is null ? head : new MessageHead(edited.WrittenMemory);

        void Replace(int start, int end, ReadOnlySpan<byte> replacement)
        {
            edited ??= new ArrayBufferWriter<byte>(head.Bytes.Length + 64);
            edited.Write(head.Bytes.Span[copied..start]);
            edited.Write(replacement);
            copied = end;
        }
    }
}
