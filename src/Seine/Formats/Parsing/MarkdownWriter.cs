using Seine.Charsets;
using Seine.Parsing.Markdown;
using Seine.Urls;

namespace Seine.Parsing;

/// <summary>Turns a response's main content into Markdown.</summary>
internal static class MarkdownWriter
{
    /// <summary>Empty for a response that has no text, or is past a limit.</summary>
    public static string Write(WebUrl url, string? contentType, ReadOnlyMemory<byte> body)
    {
        try
        {
            return WriteOrThrow(url, contentType, body);
        }
        catch (InvalidDataException)
        {
            return "";
        }
    }

    /// <exception cref="InvalidDataException">The page is past a limit.</exception>
    public static string WriteOrThrow(WebUrl url, string? contentType, ReadOnlyMemory<byte> body)
    {
        var kind = MediaSniffer.Sniff(contentType, body.Span);
        if (kind is not (MediaKind.Html or MediaKind.Xhtml))
        {
            var plain = new MarkdownText();
            plain.Text(PageParser.Parse(url, contentType, body, ParseOptions.Default).Text);
            return plain.ToString();
        }

        var charset = CharsetSniffer.ForHtml(body.Span, contentType);
        var html = charset.ToUtf8(body);
        var reader = HtmlReader.For(body.Length);
        reader.Links.Reset(charset);
        var page = reader.Read(url, html.Span, kind == MediaKind.Xhtml, ParseOptions.Default);
        return new MarkdownPage(reader.Tree, reader.Content, html, page.BaseUrl).Write();
    }
}
