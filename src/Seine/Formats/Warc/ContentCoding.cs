using System.IO.Compression;
using ZstdSharp;
using ZstdSharp.Unsafe;

namespace Seine.Warc;

/// <summary>HTTP's content codings. The fetcher and the archive both read them here, so they agree on every body.</summary>
internal static class ContentCoding
{
    /// <summary>A window of 8 MiB, the most that RFC 9659 allows in HTTP. A frame names the memory that it wants.</summary>
    private const int ZstdWindowLog = 23;

    /// <summary>
    /// The codings in the order in which they were applied. Like browsers, passes over words that name none, such as
    /// <c>none</c> and <c>utf-8</c>.
    /// </summary>
    public static List<string> Parse(IEnumerable<string> headers)
    {
        List<string> codings = [];
        foreach (var word in headers.SelectMany(header => header.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries)))
        {
            if (word is "gzip" or "x-gzip" or "deflate" or "br" or "zstd" or "compress" or "x-compress")
            {
                codings.Add(word is ['x', '-', .. var name] ? name : word);
            }
        }

        return codings;
    }

    /// <summary>Servers send "deflate" in a gzip or zlib wrapper, or in none. A zlib header is a multiple of 31.</summary>
    public static string FormatOf(string coding, ReadOnlySpan<byte> start) => coding != "deflate" ? coding : start switch
    {
        [0x1F, 0x8B, ..] => "gzip",
        [var method, var flags, ..] when (method & 0x8F) == 8 && ((method << 8) | flags) % 31 == 0 => "zlib",
        _ => coding,
    };

    /// <summary>A decoder that leaves its source open, or null if the format has none.</summary>
    public static Stream? Decoder(string format, Stream source) => format switch
    {
        "gzip" => new GZipStream(source, CompressionMode.Decompress, leaveOpen: true),
        "zlib" => new ZLibStream(source, CompressionMode.Decompress, leaveOpen: true),
        "deflate" => new DeflateStream(source, CompressionMode.Decompress, leaveOpen: true),
        "br" => new BrotliStream(source, CompressionMode.Decompress, leaveOpen: true),
        "zstd" => Zstd(source),
        _ => null,
    };

    /// <summary>Whether a decoder threw this because of its input.</summary>
    public static bool IsDamage(Exception error) =>
        error is InvalidDataException or InvalidOperationException or IOException or ZstdException;

    private static DecompressionStream Zstd(Stream source)
    {
        var decoder = new DecompressionStream(source, bufferSize: 16 << 10, checkEndOfStream: true, leaveOpen: true);
        decoder.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, ZstdWindowLog);
        return decoder;
    }
}
