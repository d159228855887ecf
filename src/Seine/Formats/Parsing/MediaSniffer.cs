using System.Text;
using System.Text.RegularExpressions;
using Seine.Charsets;

namespace Seine.Parsing;

internal enum MediaKind
{
    Other,
    Html,
    Xhtml,
    Text,
    Css,
    Feed,
    Pdf,
}

/// <summary>Decides how to read a body, from its Content-Type and, where that is absent or wrong, its first bytes.</summary>
internal static partial class MediaSniffer
{
    private const int BytesScanned = 1024;

    public static MediaKind Sniff(string? contentType, ReadOnlySpan<byte> body)
    {
        var head = body[..Math.Min(body.Length, BytesScanned)];
        if (head.TrimStart("\t\n\r "u8).StartsWith("%PDF-"u8))
        {
            return MediaKind.Pdf;
        }

        var type = contentType?.Split(';', ',')[0].Trim().ToLowerInvariant() ?? "";
        if (type == "text/html" && head.Length > 14 && Ascii.EqualsIgnoreCase(head[..14], "<!doctype html"u8))
        {
            return MediaKind.Html;
        }

        var charset = head.Contains((byte)0) ? CharsetSniffer.ForText(head, contentType) : Charset.FromByteOrderMark(head);
        var start = (charset is { IsUtf16: true } ? charset : Charset.Utf8).GetString(head);
        var root = Root().Match(start).Groups[1].Value.ToLowerInvariant();
        var isText = Controls().Count(start) * 32 <= start.Length;
        var isUnlabelled = !type.Contains('/') || type.EndsWith("/octet-stream", StringComparison.Ordinal)
            || type is "application/unknown" or "unknown/unknown" or "*/*";
        var isXml = type.EndsWith("xml", StringComparison.Ordinal);
        return (type, root) switch
        {
            (_, "rss" or "feed") => MediaKind.Feed,
            (_, "rdf:rdf") when start.Contains("purl.org/rss", StringComparison.Ordinal) => MediaKind.Feed,
            ("application/xhtml+xml", _) => MediaKind.Xhtml,
            (_, "html" or "!doctype html") => isXml || start.TrimStart().StartsWith("<?xml", StringComparison.Ordinal)
                ? MediaKind.Xhtml
                : MediaKind.Html,
            ("application/pdf" or "application/x-pdf", _) => MediaKind.Pdf,
            ("text/html", _) when isText || root.Length > 0 => MediaKind.Html,
            _ when !isText => MediaKind.Other,
            ("application/rss+xml" or "application/atom+xml", _) => MediaKind.Feed,
            ("text/css", _) => MediaKind.Css,
            (_, not ("" or "svg" or "urlset" or "sitemapindex")) when isUnlabelled => MediaKind.Html,
            ("text/javascript" or "text/xml", _) => MediaKind.Other,
            _ => isUnlabelled || type.StartsWith("text/", StringComparison.Ordinal) ? MediaKind.Text : MediaKind.Other,
        };
    }

    /// <summary>The first tag, after any XML declaration and comments.</summary>
    [GeneratedRegex(@"^(?>\s+|<\?[^>]*>|<!--.*?-->|<!doctype\s+(?!html)[^>]*>)*<(!doctype html|[a-z][a-z0-9:]*)[\s/>]",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex Root();

    [GeneratedRegex(@"[\x00-\x08\x0E-\x1A\x1C-\x1F]")]
    private static partial Regex Controls();
}
