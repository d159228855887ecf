using System.Buffers;
using System.Text;
using Seine.Parsing.Html;
using Seine.Urls;

namespace Seine.Parsing;

/// <summary>
/// Reads an RSS or Atom feed as a page: its links, and as its text the titles and summaries of its entries. Many feeds are not
/// well-formed XML, so the HTML tokenizer reads them, which also expands no declared entity.
/// </summary>
internal sealed class FeedReader(WebUrl url, LinkSet links)
{
    private readonly StringBuilder text = new();
    private readonly PageTree markup = new();
    private readonly ArrayBufferWriter<byte> value = new();
    private ParsedPage page = new() { BaseUrl = url };
    private WebUrl entryBase = url;
    private bool inEntry;

    public static ParsedPage Read(WebUrl url, ReadOnlySpan<byte> xml, LinkSet links) => new FeedReader(url, links).Read(xml);

    private static string NameAt(ReadOnlySpan<byte> tag)
    {
        const int Longest = 20;
        var name = tag.TrimStart("</"u8);
        return Encoding.ASCII.GetString(name[..Math.Min(name.IndexOfAny("\t\n\f\r />"u8), Longest)]).ToLowerInvariant();
    }

    private ParsedPage Read(ReadOnlySpan<byte> xml)
    {
        var tokens = new HtmlTokenizer(xml) { InXml = true };
        while (tokens.Next() is not TokenKind.End and var kind)
        {
            if (kind == TokenKind.StartTag)
            {
                ReadElement(ref tokens, NameAt(xml[tokens.Offset..]));
            }
        }

        return page with { Text = text.ToString().TrimEnd() };
    }

    private void ReadElement(ref HtmlTokenizer tag, string name)
    {
        var outerBase = inEntry && name != "entry" ? entryBase : page.BaseUrl;
        var ownBase = tag.Value(AttributeName.XmlBase) is { } href && WebUrl.TryParse(href, outerBase, out var declared)
            ? declared
            : outerBase;
        switch (name)
        {
            case "feed" or "rss":
                page = page with { BaseUrl = ownBase, Language = PageMetadata.ReadLanguage(tag.Value(AttributeName.XmlLang)) };
                break;
            case "item" or "entry":
                (inEntry, entryBase) = (true, ownBase);
                break;
            case "link" or "atom:link" when tag.Has(AttributeName.Href):
                var isPage = !tag.Has(AttributeName.Rel) || AssetLinks.HasRelation(tag, "alternate", "next", "prev-archive");
                AddLink(isPage ? tag.Value(AttributeName.Href) : null, ownBase);
                break;
            case "link":
                AddLink(Encoding.UTF8.GetString(ReadValue(ref tag)), ownBase);
                break;
            case "guid" when !Ascii.EqualsIgnoreCase(tag[AttributeName.Ispermalink], "false"u8):
                AddLink(ReadValue(ref tag) is var id && id.StartsWith("http"u8) ? Encoding.UTF8.GetString(id) : null, ownBase);
                break;
            case "title" or "description" or "summary" or "content" or "content:encoded" when inEntry:
                text.Append(ReadText(ref tag) is { } paragraphs ? paragraphs + "\n\n" : "");
                break;
            case "title":
                page = page with { Title = page.Title ?? ReadText(ref tag) };
                break;
            case "description" or "subtitle":
                page = page with { Description = page.Description ?? ReadText(ref tag) };
                break;
            case "language":
                page = page with { Language = PageMetadata.ReadLanguage(ReadText(ref tag)) };
                break;
        }
    }

    private void AddLink(string? target, WebUrl linkBase)
    {
        var hasOwnBase = target is not null && !linkBase.Equals(page.BaseUrl);
        links.Add(hasOwnBase && WebUrl.TryParse(target, linkBase, out var link) ? link.Href : target, LinkKind.Page);
    }

    /// <summary>Consumes the element and returns its content, decoded once. Tags inside it become spaces.</summary>
    private ReadOnlySpan<byte> ReadValue(scoped ref HtmlTokenizer tokens)
    {
        value.ResetWrittenCount();
        var (element, isEmpty) = (tokens.Tag, tokens.SelfClosing);
        while (!isEmpty && tokens.Next() is not TokenKind.End and var kind && (kind != TokenKind.EndTag || tokens.Tag != element))
        {
            value.Write(kind == TokenKind.Text ? CharacterReferences.DecodeAttribute(tokens.Text)
                : kind == TokenKind.Literal ? tokens.Text
                : " "u8);
        }

        return value.WrittenSpan.Trim("\t\n\r "u8);
    }

    /// <summary>Feeds carry their text as escaped HTML.</summary>
    private string? ReadText(ref HtmlTokenizer tag)
    {
        var html = ReadValue(ref tag);
        markup.Reset(html.Length);
        var tokens = new HtmlTokenizer(html);
        while (tokens.Next() is not TokenKind.End and var kind)
        {
            markup.Add(kind, tokens, default);
        }

        return Encoding.UTF8.GetString(markup.Text.Span).Trim() is { Length: > 0 } found ? found : null;
    }
}
