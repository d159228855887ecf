using Seine.Charsets;
using Seine.Parsing.Html;
using Seine.Parsing.Pdf;
using Seine.Urls;

namespace Seine.Parsing;

/// <summary>Reads a response of any media type into a <see cref="ParsedPage"/>.</summary>
internal static class PageParser
{
    /// <summary>Never throws, whatever the bytes: a page that cannot be read comes back with its refusal.</summary>
    public static ParsedPage Parse(WebUrl url, string? contentType, ReadOnlyMemory<byte> body, ParseOptions options)
    {
        var reader = HtmlReader.For(body.Length);
        try
        {
            var page = ReadBody(reader, url, contentType, body, options);
            return WithHeaders(page, url, options, reader.Links);
        }
        catch (InvalidDataException refusal)
        {
            reader.Links.Reset(Charset.Utf8);
            return WithHeaders(new ParsedPage { BaseUrl = url, Refusal = refusal.Message }, url, options, reader.Links);
        }
    }

    private static ParsedPage ReadBody(
        HtmlReader reader, WebUrl url, string? contentType, ReadOnlyMemory<byte> body, ParseOptions options)
    {
        var kind = MediaSniffer.Sniff(contentType, body.Span);
        var charset = kind switch
        {
            MediaKind.Html or MediaKind.Xhtml => CharsetSniffer.ForHtml(body.Span, contentType),
            MediaKind.Text or MediaKind.Css or MediaKind.Feed => CharsetSniffer.ForText(body.Span, contentType),
            _ => null,
        };
        reader.Links.Reset(charset ?? Charset.Utf8);
        var utf8 = charset?.ToUtf8(body) ?? body;
        var page = new ParsedPage { BaseUrl = url };
        switch (kind)
        {
            case MediaKind.Html or MediaKind.Xhtml:
                page = reader.Read(url, utf8.Span, kind == MediaKind.Xhtml, options);
                page = options.Fields.Count > 0 ? FieldReader.AddFields(page, url, utf8.Span, options.Fields) : page;
                break;
            case MediaKind.Feed:
                page = FeedReader.Read(url, utf8.Span, reader.Links);
                break;
            case MediaKind.Pdf:
                var pdf = PdfText.Read(body);
                page = page with { Title = pdf.Title, Text = pdf.Text };
                break;
            case MediaKind.Text:
                page = page with { Text = Charset.Utf8.GetString(utf8.Span).ReplaceLineEndings("\n").Trim() };
                break;
            case MediaKind.Css when options.Assets:
                CssLinks.Read(utf8.Span, reader.Links);
                break;
        }

        return page with { Encoding = charset?.Name };
    }

    private static ParsedPage WithHeaders(ParsedPage page, WebUrl url, ParseOptions options, LinkSet links)
    {
        // A header's target is relative to the response, whatever base the body names.
        string? Absolute(string? target) => target is not null && WebUrl.TryParse(target, url, out var found) ? found.Href : null;

        links.Add(Absolute(Directives.RefreshTarget(options.RefreshHeader)), LinkKind.Refresh);
        string? canonical = null;
        if (options.LinkHeader is { } header)
        {
            canonical = Absolute(Directives.LinkTargets(header, "canonical").FirstOrDefault());
            links.Add(canonical, LinkKind.Canonical);
            links.Add(Absolute(Directives.LinkTargets(header, "next").FirstOrDefault()), LinkKind.Page);
            foreach (var translation in Directives.Translations(header).Take(PageLimits.Links - links.Count))
            {
                links.Add(Absolute(translation), LinkKind.Page);
            }
        }

        var robots = RobotsDirectives.None;
        foreach (var value in options.RobotsHeaders)
        {
            robots |= Directives.Robots(value, options.AgentToken);
        }

        return page with
        {
            Links = links.ToArray(page.BaseUrl),
            Canonical = page.Canonical ?? canonical,
            Language = page.Language ?? PageMetadata.ReadLanguage(options.ContentLanguage),
            NoIndex = page.NoIndex || robots.HasFlag(RobotsDirectives.NoIndex),
            NoFollow = page.NoFollow || robots.HasFlag(RobotsDirectives.NoFollow),
        };
    }
}
