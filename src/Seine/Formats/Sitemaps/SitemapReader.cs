using System.Text;
using Seine.Charsets;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Sitemaps;

/// <summary>
/// Reads a sitemap, a sitemap index, a list of URLs, RSS or Atom. The bytes decide which, never the file's name.
/// </summary>
internal static class SitemapReader
{
    /// <summary>The protocol's own limit on the uncompressed size.</summary>
    public const int MaxBytes = 50 * 1024 * 1024;

    /// <summary>Five times what the protocol allows, which real sites exceed.</summary>
    public const int MaxEntries = 250_000;

    public static Sitemap Read(ReadOnlyMemory<byte> body, WebUrl url)
    {
        var content = body.Length > MaxBytes ? new(body[..MaxBytes], InflationEnd.PastLimit) : new Inflation(body, default);
        for (var layer = 0; layer < Inflation.MaxLayers && content.IsGzip; layer++)
        {
            content = content.Undo("gzip", MaxBytes);
        }

        var listing = new Listing(url);
        var text = AsUtf8(content.Bytes).Span;
        var problem = XmlListing.Read(text, listing, out var closed) ? (closed ? null : "it ends before its closing tag")
            : ReadLines(content.End == InflationEnd.Complete ? text : text[..(text.LastIndexOfAny("\r\n"u8) + 1)], listing);
        return listing.ToSitemap(content.End switch
        {
            InflationEnd.PastLimit => $"only its first {MaxBytes >> 20} MiB were read",
            InflationEnd.Damaged => "its gzip data is damaged",
            _ => problem,
        });
    }

    private static string? ReadLines(ReadOnlySpan<byte> text, Listing listing)
    {
        // A missing sitemap is often answered with an HTML page, which may have a URL on a line of its own.
        if (!text.TrimStart(" \t\r\n"u8).StartsWith((byte)'<'))
        {
            foreach (var range in text.SplitAny("\r\n"u8))
            {
                if (text[range].Trim(" \t"u8) is { Length: > 4 } line && Ascii.EqualsIgnoreCase(line[..4], "http"u8)
                    && !listing.IsFull)
                {
                    listing.Add(XmlScanner.Decode(line), isSitemap: false, absoluteOnly: true);
                }
            }
        }

        return listing.IsEmpty ? "it is not a sitemap, a feed or a list of URLs" : null;
    }

    private static ReadOnlyMemory<byte> AsUtf8(ReadOnlyMemory<byte> bytes) =>
        (Charset.FromByteOrderMark(bytes.Span) ?? CharsetDetector.UnmarkedUtf16(bytes.Span) ?? Charset.Utf8).ToUtf8(bytes);
}
