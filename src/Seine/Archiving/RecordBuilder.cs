using System.Buffers;
using System.Globalization;
using System.Text;
using Seine.Units;

namespace Seine.Archiving;

/// <summary>Builds one WARC 1.1 record. Field values must be free of line breaks, as URLs, dates and digests are.</summary>
internal sealed class RecordBuilder
{
    private readonly StringBuilder fields = new("WARC/1.1\r\n", 640);

    public RecordBuilder(string type, Guid id, DateTimeOffset date) =>
        With("WARC-Type", type).With("WARC-Record-ID", id).With("WARC-Date", date);

    /// <summary>A random UUID. An id needs no secrecy, so it is spared the call to the system that <see cref="Guid.NewGuid"/> makes.</summary>
    public static Guid NewId()
    {
        Span<byte> bytes = stackalloc byte[16];
        Random.Shared.NextBytes(bytes);
        bytes[6] = (byte)((bytes[6] & 0x0F) | 0x40);
        bytes[8] = (byte)((bytes[8] & 0x3F) | 0x80);
        return new Guid(bytes, bigEndian: true);
    }

    /// <summary>Adds a field, unless its value is null.</summary>
    public RecordBuilder With(string name, string? value)
    {
        if (value is not null)
        {
            fields.Append(name).Append(": ").Append(value).Append("\r\n");
        }

        return this;
    }

    public RecordBuilder With(string name, Guid recordId) => With(name, $"<urn:uuid:{recordId}>");

    public RecordBuilder With(string name, DateTimeOffset date) => With(name, Times.Rfc3339(date));

    /// <summary>The record as a gzip member. Its block is the head and then the payload.</summary>
    public byte[] Build(string contentType, ReadOnlySpan<byte> head, ReadOnlySpan<byte> payload, int compression)
    {
        With("WARC-Block-Digest", Sha256Digest.Label(Sha256Digest.Of(head, payload)));
        With("Content-Type", contentType).With("Content-Length", (head.Length + payload.Length).ToString(CultureInfo.InvariantCulture));
        var header = fields.Append("\r\n").ToString();
        var buffer = ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetMaxByteCount(header.Length) + head.Length + payload.Length + 4);
        var length = Encoding.UTF8.GetBytes(header, buffer);
        length += Put(head, buffer, length);
        length += Put(payload, buffer, length);
        length += Put("\r\n\r\n"u8, buffer, length);
        var member = GzipMember.Of(buffer.AsSpan(0, length), compression);
        ArrayPool<byte>.Shared.Return(buffer);
        return member;
    }

    private static int Put(ReadOnlySpan<byte> part, byte[] buffer, int offset)
    {
        part.CopyTo(buffer.AsSpan(offset));
        return part.Length;
    }
}
