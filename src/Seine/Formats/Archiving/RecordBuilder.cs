using System.Buffers;
using System.Globalization;
using System.Text;
using Seine.Units;

namespace Seine.Archiving;

/// <summary>
/// Builds one WARC 1.1 record, in a buffer of the thread's, so each must be built before the next is begun. Field values must be
/// free of line breaks, as URLs, dates and digests are.
/// </summary>
internal readonly ref struct RecordBuilder
{
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? reused;

    private readonly ArrayBufferWriter<byte> fields;

    public RecordBuilder(string type, Guid id, DateTimeOffset date)
    {
        fields = reused ??= new(4_096);
        fields.ResetWrittenCount();
        fields.Write("WARC/1.1\r\n"u8);
        With("WARC-Type"u8, type).With("WARC-Record-ID"u8, id).With("WARC-Date"u8, date);
    }

    /// <summary>What follows every block.</summary>
    public static ReadOnlySpan<byte> End => "\r\n\r\n"u8;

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

    /// <summary>Adds a field, unless its value is empty.</summary>
    public RecordBuilder With(scoped ReadOnlySpan<byte> name, scoped ReadOnlySpan<char> value)
    {
        if (!value.IsEmpty)
        {
            var line = fields.GetSpan(name.Length + 3 * value.Length + 4);
            name.CopyTo(line);
            var end = name.Length + 2 + Encoding.UTF8.GetBytes(value, line[(name.Length + 2)..]);
            (line[name.Length], line[name.Length + 1], line[end], line[end + 1]) = ((byte)':', (byte)' ', (byte)'\r', (byte)'\n');
            fields.Advance(end + 2);
        }

        return this;
    }

    public RecordBuilder With(scoped ReadOnlySpan<byte> name, Guid recordId)
    {
        Span<char> urn = stackalloc char[47];
        "<urn:uuid:".CopyTo(urn);
        recordId.TryFormat(urn["<urn:uuid:".Length..], out _);
        urn[^1] = '>';
        return With(name, urn);
    }

    public RecordBuilder With(scoped ReadOnlySpan<byte> name, DateTimeOffset date) => With(name, Times.Rfc3339(date));

    /// <summary>The record as a gzip member. Its block is the head and then the payload.</summary>
    public byte[] Build(string contentType, ReadOnlySpan<byte> head, ReadOnlySpan<byte> payload, int compression) =>
        GzipMember.Of(Finish(contentType, head, payload), payload, End, compression);

    /// <summary>All of the record that stands before the payload, good until the thread begins another.</summary>
    public ReadOnlySpan<byte> Finish(string contentType, scoped ReadOnlySpan<byte> head, scoped ReadOnlySpan<byte> payload)
    {
        With("WARC-Block-Digest"u8, Sha256Digest.Label(Sha256Digest.Of(head, payload)));
        With("Content-Type"u8, contentType);
        With("Content-Length"u8, (head.Length + payload.Length).ToString(CultureInfo.InvariantCulture));
        fields.Write("\r\n"u8);
        fields.Write(head);
        return fields.WrittenSpan;
    }
}
