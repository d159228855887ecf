namespace Seine.Warc;

/// <summary>One record of a WARC file. It owns its bytes.</summary>
internal sealed class WarcRecord(MessageHead head, ReadOnlyMemory<byte> block, long offset, long length)
{
    /// <summary>Where the record, or the gzip member that holds its start, begins in the file.</summary>
    public long Offset => offset;

    /// <summary>Its bytes in the file. 0 if it shares a gzip member, and so cannot be read on its own.</summary>
    public long Length => length;

    /// <summary>The version line and the fields as they were written, with the closing blank line.</summary>
    public ReadOnlyMemory<byte> Head => head.Bytes;

    public ReadOnlyMemory<byte> Block => block;

    /// <summary>The block was past the reader's limit, so <see cref="Block"/> is empty.</summary>
    public bool IsOversize { get; init; }

    /// <summary>The WARC-Type in lower case, such as <c>response</c>.</summary>
    public string Type => field ??= Field("WARC-Type")?.ToLowerInvariant() ?? "";

    /// <summary>The WARC-Target-URI, without the angle brackets that WARC 1.0 put round it.</summary>
    public string? TargetUri => Field("WARC-Target-URI") is var uri && uri is ['<', .. var inner, '>'] ? inner : uri;

    /// <summary>The HTTP message in a request, response or revisit record, or null if the block holds none.</summary>
    public HttpMessage? Http => field ??= Type is "request" or "response" or "revisit" ? HttpMessage.Parse(block) : null;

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
