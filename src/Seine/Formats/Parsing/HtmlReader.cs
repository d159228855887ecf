using Seine.Parsing.Content;
using Seine.Parsing.Html;
using Seine.Urls;

namespace Seine.Parsing;

/// <summary>The one pass over an HTML page, for its tree, links and metadata. Its buffers serve page after page.</summary>
internal sealed class HtmlReader
{
    private const int LargestPageForReuse = 2 * 1024 * 1024;
    private const int MostLabels = 16;
    private const int LargestTreeForReuse = 200_000;

    [ThreadStatic]
    private static HtmlReader? reused;

    private readonly HintReader hints = new();
    private readonly List<(int Link, int Element, bool IsAction)> anchors = [];
    private readonly ScriptLinks scriptLinks;
    private ParseOptions options = ParseOptions.Default;
    private PageMetadata metadata = new("");
    private string? baseHref;
    private string? canonical;

    private HtmlReader() => (Content, scriptLinks) = (new MainContent(Tree), new ScriptLinks(Links));

    public PageTree Tree { get; } = new();

    public MainContent Content { get; }

    public LinkSet Links { get; } = new();

    /// <summary>This thread's reader, good until the next call. A large page gets its own, whose memory goes with it.</summary>
    public static HtmlReader For(int pageLength) =>
        pageLength > LargestPageForReuse ? new()
        : reused is { Tree.Elements.Length: < LargestTreeForReuse } ? reused
        : reused = new();

    /// <summary>Reads a page that is already UTF-8. Its links are left in <see cref="Links"/>.</summary>
    public ParsedPage Read(WebUrl url, ReadOnlySpan<byte> html, bool isXml, ParseOptions parseOptions)
    {
        (options, metadata, baseHref, canonical) = (parseOptions, new PageMetadata(parseOptions.AgentToken), null, null);
        anchors.Clear();
        scriptLinks.Reset();
        Tree.Reset(html.Length);
        ReadTokens(html, isXml);
        Tree.Finish();

        var baseUrl = baseHref is not null && WebUrl.TryParse(baseHref, url, out var declared) ? declared : url;
        Links.Add(Links.LinksToBase && !baseUrl.Equals(url) ? baseUrl.Href : null, LinkKind.Page);
        Links.Add(metadata.Refresh, LinkKind.Refresh);
        scriptLinks.Finish(html, Tree.Text.Span);
        Links.Add(canonical, LinkKind.Canonical);
        foreach (var (link, element, isAction) in anchors)
        {
            if (Links[link].Anchor is not { Others.Count: >= MostLabels } && AnchorText.Around(Tree, element) is var anchor)
            {
                Links[link] = Links[link] with { Anchor = Anchor.Join(Links[link].Anchor, anchor, isAction) };
            }
        }

        Content.Choose(metadata.Title, metadata.Genre);
        return new ParsedPage
        {
            BaseUrl = baseUrl,
            Title = metadata.Title ?? Content.HeadlineText(),
            Description = metadata.Description,
            Language = metadata.Language,
            Published = metadata.Published,
            Utf8Text = Content.Utf8Text(Content.Root),
            Canonical = canonical is not null && WebUrl.TryParse(Links.EncodeQuery(canonical), baseUrl, out var preferred)
                ? preferred.Href
                : null,
            NoIndex = metadata.Robots.HasFlag(RobotsDirectives.NoIndex),
            NoFollow = metadata.Robots.HasFlag(RobotsDirectives.NoFollow),
        };
    }

    private void ReadTokens(ReadOnlySpan<byte> html, bool isXml)
    {
        var tokens = new HtmlTokenizer(html) { InXml = isXml };
        while (tokens.Next() is not TokenKind.End and var kind)
        {
            Tree.Add(kind, tokens, kind == TokenKind.StartTag ? hints.Read(tokens) : default);
            tokens.InXml = isXml || Tree.InForeignContent;
            if (kind == TokenKind.StartTag)
            {
                ReadStartTag(ref tokens);
            }
        }
    }

    private void ReadStartTag(ref HtmlTokenizer tag)
    {
        // A template is a pattern for scripts to fill in, and its links are patterns too.
        if (tag.HasAttributes && !Tree.IsInside(Tag.Template))
        {
            ReadAttributes(tag);
        }

        if (tag.SelfClosing && tag.InXml && !tag.Tag.Is(Traits.Void))
        {
            Tree.End(tag.Tag);
        }
        else if (tag.Tag.Is(Traits.Raw))
        {
            ReadRawText(tag, tag.ReadRawText());
        }
    }

    private void ReadAttributes(in HtmlTokenizer tag)
    {
        switch (tag.Tag)
        {
            case Tag.A or Tag.Area when tag.Has(AttributeName.Href) || tag.Has(AttributeName.XlinkHref):
                var noFollow = tag.Has(AttributeName.Rel) && AssetLinks.HasRelation(tag, "nofollow");
                var target = tag.Has(AttributeName.Href) ? AttributeName.Href : AttributeName.XlinkHref;
                var link = Add(tag, target, LinkKind.Page, noFollow);
                if (link < 0)
                {
                    scriptLinks.ReadScriptUrl(tag);
                }
                else if (options.Anchors && tag.Tag == Tag.A)
                {
                    anchors.Add(
                        (link, Tree.Elements.Length - 1, tag.Value(AttributeName.DataMethod) is not (null or "get" or "GET")));
                }

                break;
            case Tag.Frame or Tag.Iframe:
                Add(tag, AttributeName.Src, LinkKind.Frame);
                break;
            case Tag.Link when AssetLinks.HasRelation(tag, "canonical"):
                canonical ??= tag.Value(AttributeName.Href);
                break;
            case Tag.Link when AssetLinks.HasRelation(tag, "next", "prev"):
            case Tag.Link when tag.Has(AttributeName.Hreflang) && AssetLinks.HasRelation(tag, "alternate"):
                Add(tag, AttributeName.Href, LinkKind.Page);
                break;
            case Tag.Base:
                baseHref ??= tag.Value(AttributeName.Href);
                break;
            case Tag.Meta:
                metadata.ReadMeta(tag);
                break;
            case Tag.Html:
                metadata.ReadRoot(tag);
                break;
            case Tag.Time:
                metadata.ReadTime(tag, Tree.IsInside(Tag.Article));
                break;
        }

        if (ScriptLinks.MayHoldLink(tag))
        {
            scriptLinks.ReadAttributes(tag);
        }

        if (options.Assets)
        {
            AssetLinks.Read(tag, Links);
        }
    }

    private void ReadRawText(in HtmlTokenizer tag, ReadOnlySpan<byte> text)
    {
        if (tag.Tag == Tag.Title && !Tree.InForeignContent)
        {
            metadata.ReadTitle(text);
        }
        else if (tag.Tag == Tag.Style && options.Assets)
        {
            CssLinks.Read(text, Links);
        }
        else if (tag.Tag == Tag.Script && tag[AttributeName.Type].EndsWith("ld+json"u8))
        {
            metadata.ReadLinkedData(text);
        }
        else if (tag.Tag == Tag.Script && !Tree.IsInside(Tag.Template))
        {
            scriptLinks.NoteScript(tag, text);
        }

        Tree.AddRawText(text);
    }

    private int Add(in HtmlTokenizer tag, AttributeName target, LinkKind kind, bool noFollow = false) =>
        Links.Add(CharacterReferences.DecodeAttribute(tag[target]), kind, noFollow);
}
