using System.Text;

namespace Seine.Charsets;

/// <summary>
/// Chooses the charset of a body as a browser does: by its byte order mark, the Content-Type header, its own declaration, and
/// last by its bytes. A label that names no charset is passed over.
/// </summary>
internal static class CharsetSniffer
{
    public static Charset ForHtml(ReadOnlySpan<byte> body, string? contentType = null) =>
        Announced(body, contentType) ?? MetaPrescan.Find(body) ?? Declared(body) ?? CharsetDetector.Detect(body);

    /// <summary>For plain text, XML and CSS, from a response or a file.</summary>
    public static Charset ForText(ReadOnlySpan<byte> body, string? contentType = null) =>
        Announced(body, contentType) ?? Declared(body) ?? CharsetDetector.Detect(body);

    private static Charset? Announced(ReadOnlySpan<byte> body, string? contentType) =>
        Charset.FromByteOrderMark(body) ?? MetaPrescan.CharsetAfter("charset", contentType);

    /// <summary>Reads an XML declaration or a CSS <c>@charset</c> rule.</summary>
    private static Charset? Declared(ReadOnlySpan<byte> body)
    {
        var isXml = body.StartsWith("<?xml"u8);
        if (!isXml && !body.StartsWith("@charset "u8))
        {
            return null;
        }

        var end = body[..Math.Min(body.Length, 1024)].IndexOfAny(">;"u8);
        var declaration = Encoding.Latin1.GetString(body[..Math.Max(end, 0)]);
        var charset = isXml
            ? MetaPrescan.CharsetAfter("encoding", declaration)
            : Charset.FromLabel(declaration.AsSpan()[Math.Min(9, declaration.Length)..].Trim("\"' "));

        // The declaration was readable as ASCII, so it cannot be right about UTF-16.
        return charset is { IsUtf16: true } ? Charset.Utf8 : charset;
    }
}
