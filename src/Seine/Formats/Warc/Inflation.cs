namespace Seine.Warc;

internal enum InflationEnd
{
    Complete,
    PastLimit,

    /// <summary>The data is corrupt, or stops before its end.</summary>
    Damaged,
}

/// <summary>Bytes on their way out of one or more layers of compression, with as much as could be decoded.</summary>
internal readonly record struct Inflation(ReadOnlyMemory<byte> Bytes, InflationEnd End)
{
    public const int MaxLayers = 3;

    public bool IsGzip => Bytes.Span.StartsWith(GzipMembers.Magic);

    /// <summary>
    /// Undoes an HTTP content coding. Bytes that are not in that coding, whatever was claimed, stay as they are. Data that
    /// lacks only its closing checksum is complete.
    /// </summary>
    public Inflation Undo(string coding, int limit)
    {
        var format = ContentCoding.FormatOf(coding, Bytes.Span);
        using var source = new Source(Bytes);
        using var decoder = format != "gzip" ? ContentCoding.Decoder(format, source)
            : IsGzip ? new GzipMembers(new(source, 16 * 1024)) { MayLackLastTrailer = true }
            : null;
        if (decoder is null || Bytes.IsEmpty)
        {
            return this;
        }

        var buffer = GC.AllocateUninitializedArray<byte>((int)Math.Min(limit + 1L, (Bytes.Length * 5L) + 1024));
        var length = 0;
        try
        {
            while (length <= limit && decoder.Read(buffer.AsSpan(length)) is > 0 and var read)
            {
                length += read;
                if (length == buffer.Length)
                {
                    Array.Resize(ref buffer, (int)Math.Min(limit + 1L, length * 8L));
                }
            }
        }
        catch (Exception error) when (ContentCoding.IsDamage(error))
        {
            return length == 0 && !IsGzip ? this : Damaged(buffer.AsMemory(0, length));
        }

        // The decoders of gzip and zstd throw at a cut. The others only ask for more.
        return length > limit ? new(buffer.AsMemory(0, limit), InflationEnd.PastLimit)
            : !source.RanDry || format is "gzip" or "zstd" || (format == "zlib" && IsWholeDeflate(Bytes[2..]))
                ? new(buffer.AsMemory(0, length), End)
            : Damaged(buffer.AsMemory(0, length));
    }

    private static bool IsWholeDeflate(ReadOnlyMemory<byte> bytes)
    {
        using var source = new Source(bytes);
        using var decoder = ContentCoding.Decoder("deflate", source)!;
        for (var scrap = new byte[16 << 10]; decoder.Read(scrap) > 0;)
        {
        }

        return !source.RanDry;
    }

    private Inflation Damaged(ReadOnlyMemory<byte> decoded) =>
        new(decoded, End == InflationEnd.Complete ? InflationEnd.Damaged : End);

    private sealed class Source(ReadOnlyMemory<byte> bytes) : ForwardStream
    {
        public bool RanDry { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            var count = Math.Min(buffer.Length, bytes.Length);
            RanDry = bytes.IsEmpty;
            bytes.Span[..count].CopyTo(buffer);
            bytes = bytes[count..];
            return count;
        }
    }
}
