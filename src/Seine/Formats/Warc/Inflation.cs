using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Seine.Warc;

internal enum InflationEnd
{
    Complete,
    PastLimit,
    Damaged,
}

/// <summary>Bytes on their way out of one or more layers of compression, with as much as could be decoded.</summary>
internal readonly record struct Inflation(ReadOnlyMemory<byte> Bytes, InflationEnd End)
{
    public const int MaxLayers = 3;

    public bool IsGzip => Bytes.Span.StartsWith(GzipMembers.Magic);

    /// <summary>
    /// Undoes an HTTP content coding. Bytes that are not in that coding, whatever was claimed, stay as they are.
    /// </summary>
    public Inflation Undo(string coding, int limit)
    {
        using var decoder = Decoder(coding);
        if (decoder is null)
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

            return length > limit ? new(buffer.AsMemory(0, limit), InflationEnd.PastLimit) : new(buffer.AsMemory(0, length), End);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException or IOException)
        {
            var end = End == InflationEnd.Complete ? InflationEnd.Damaged : End;
            return length == 0 && !IsGzip ? this : new(buffer.AsMemory(0, length), end);
        }
    }

    private Stream? Decoder(string coding) => coding switch
    {
        "gzip" or "x-gzip" when IsGzip => new GzipMembers(new(Source(), 16 * 1024)),
        "br" => new BrotliStream(Source(), CompressionMode.Decompress),

        // Servers send "deflate" with and without the zlib header, whose two bytes are a multiple of 31.
        "deflate" when Bytes.Span is [var method, var flags, ..] && (method & 15) == 8 && ((method << 8) + flags) % 31 == 0 =>
            new ZLibStream(Source(), CompressionMode.Decompress),
        "deflate" => new DeflateStream(Source(), CompressionMode.Decompress),
        _ => null,
    };

    private MemoryStream Source() =>
        MemoryMarshal.TryGetArray(Bytes, out var array) ? new(array.Array!, array.Offset, array.Count) : new(Bytes.ToArray());
}
