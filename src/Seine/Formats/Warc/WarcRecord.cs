using System.Globalization;

namespace Seine.Warc;

/// <summary>One record of a WARC file. It owns its bytes, and threads may share it.</summary>
public sealed class WarcRecord
{
    private readonly MessageHead head;
    private readonly ReadOnlyMemory<byte> block;

    internal WarcRecord(MessageHead head, ReadOnlyMemory<byte> block, long offset, long length) =>
        (this.head, this.block, Offset, Length) = (head, block, offset, length);

    /// <summary>Where the record, or the gzip member that holds its start, begins in the file.</summary>
    public long Offset { get; }

    /// <summary>Its bytes in the file. 0 if it shares a gzip member, and so cannot be read on its own.</summary>
    public long Length { get; }

    /// <summary>The record's content block.</summary>
    /// <exception cref="InvalidDataException">The record <see cref="IsOversize"/>.</exception>
    public ReadOnlyMemory<byte> Block => IsOversize
        ? throw new InvalidDataException($"The block of the record at byte {Offset} is past WarcReader.MaxBlockLength.")
        : block;

    /// <summary>The block was past <see cref="WarcReader.MaxBlockLength"/>, so only the header was kept.</summary>
    public bool IsOversize { get; internal init; }

    /// <summary>The WARC-Type in lower case, such as <c>response</c>.</summary>
    public string Type => field ??= Field("WARC-Type")?.ToLowerInvariant() ?? "";

    /// <summary>The WARC-Record-ID, with its angle brackets.</summary>
    public string? Id => Field("WARC-Record-ID");

    /// <summary>The WARC-Date, or null if it is not a date.</summary>
    public DateTimeOffset? Date =>
        DateTimeOffset.TryParse(Field("WARC-Date"), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            ? date
            : null;

    /// <summary>The WARC-Target-URI, without the angle brackets that WARC 1.0 put round it.</summary>
    public string? TargetUri => Field("WARC-Target-URI") is var uri && uri is ['<', .. var inner, '>'] ? inner : uri;

    /// <summary>All the named fields of the record's header, in their order.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Fields => field ??= head.ToList();

    /// <summary>The HTTP message in a request, response or revisit record, or null if the block holds none.</summary>
    /// <exception cref="InvalidDataException">The record <see cref="IsOversize"/>.</exception>
    public HttpMessage? Http => field ??= Type is "request" or "response" or "revisit" ? HttpMessage.Parse(Block) : null;

    /// <summary>The version line and the fields as they were written, with the closing blank line.</summary>
    internal ReadOnlyMemory<byte> Head => head.Bytes;

    /// <summary>The first value of a field in the record's header, or null.</summary>
    /// <param name="name">Such as <c>WARC-Payload-Digest</c>, in any case.</param>
    public string? Field(string name) => head[name];

    /// <summary>What is wrong with the record's digests, or null if those that it has are right.</summary>
    public string? CheckDigests()
    {
        if (IsOversize)
        {
            return "the block is too large to check";
        }

        if (Field("WARC-Block-Digest") is { } blockDigest && DigestLabel.Contradicts(blockDigest, block.Span))
        {
            return $"the block does not match its digest {blockDigest}";
        }

        // In these records the payload digest describes bytes that stand elsewhere.
        if (Field("WARC-Payload-Digest") is not { } digest
            || Type == "revisit" || Field("WARC-Truncated") is not null || Field("WARC-Segment-Number") is not null)
        {
            return null;
        }

        // Several writers digest a chunked body with its chunk marks.
        return DigestLabel.Contradicts(digest, (Http?.Payload ?? block).Span)
            && DigestLabel.Contradicts(digest, block.Span[(Http?.Head.Length ?? 0)..])
            ? $"the payload does not match its digest {digest}"
            : null;
    }
}
