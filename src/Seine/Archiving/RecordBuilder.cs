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

    /// <summary>
    /// A random UUID. An id needs no secrecy, so it is spared the call to the system that <see cref="Guid.NewGuid"/> makes.
    /// </summary>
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
        With("Content-Type", contentType)
            .With("Content-Length", (head.Length + payload.Length).ToString(CultureInfo.InvariantCulture));
        var header = Encoding.UTF8.GetBytes(fields.Append("\r\n").ToString());
        return GzipMember.Of([.. header, .. head], payload, "\r\n\r\n"u8, compression);
    }
}
