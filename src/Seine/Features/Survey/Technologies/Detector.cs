using System.Text;
using Seine.Parsing.Html;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Technologies;

/// <summary>Shows each part of one response to the rules, in one pass over its headers and one over its HTML.</summary>
internal sealed class Detector
{
    private const int MostAssetsKept = 2_000;

    private readonly WebUrl page;
    private readonly string home;
    private readonly Evidence evidence;
    private readonly Extensions extensions = new();
    private int assets;

    private Detector(RuleSet rules, WebUrl page) => (this.page, home, evidence) = (page, Bare(page.Host), new Evidence(rules));

    /// <param name="html">Empty if the body is something else.</param>
    public static Detection Run(RuleSet rules, WebUrl page, MessageHead head, ReadOnlySpan<byte> html)
    {
        var detector = new Detector(rules, page);
        detector.evidence.Show(ResponsePart.Url, page.Href);
        detector.ReadHeaders(head);
        detector.ReadHtml(html);
        detector.evidence.Show(ResponsePart.Html, html);
        var detected = detector.evidence.Weigh();
        return new Detection(detected, detector.extensions.Of(detected), detector.evidence.ServerAmong(detected));
    }

    private static string Bare(string host) => host.StartsWith("www.", StringComparison.Ordinal) ? host["www.".Length..] : host;

    private void ReadHeaders(MessageHead head)
    {
        for (var fields = new FieldReader(head.Bytes.Span); fields.Next();)
        {
            evidence.Show(ResponsePart.Header, $"{fields.Name}: {fields.Text}");
            if (fields.Is("Set-Cookie"))
            {
                evidence.Show(ResponsePart.Cookie, $"{fields.Text.Split('=')[0].Trim()}:");
            }
        }
    }

    private void ReadHtml(ReadOnlySpan<byte> html)
    {
        var tokens = new HtmlTokenizer(html);
        var (from, isShown) = (0, false);
        while (true)
        {
            // A token ends where the next begins, but for the comments that the tokenizer has passed over.
            var kind = tokens.Next();
            var between = html[from..(kind == TokenKind.End ? html.Length : tokens.Offset)];
            var comments = between.IndexOf("<!--"u8) is >= 0 and var start ? between[start..] : [];
            evidence.Show(ResponsePart.Tag, isShown ? between[..^comments.Length] : []);
            evidence.Show(ResponsePart.Comment, comments);
            if (kind == TokenKind.End)
            {
                return;
            }

            from = tokens.Offset + (kind == TokenKind.Text ? tokens.Text.Length : 0);
            isShown = kind == TokenKind.StartTag && ReadTag(ref tokens, html, ref from);
        }
    }

    /// <summary>Returns whether the tag itself is still to be shown.</summary>
    private bool ReadTag(ref HtmlTokenizer tokens, ReadOnlySpan<byte> html, ref int from)
    {
        switch (tokens.Tag)
        {
            case Tag.A:
                return false;
            case Tag.Img:
                ShowImage(tokens.Value(AttributeName.Src));
                return false;
            case Tag.Meta when (tokens.Value(AttributeName.Name) ?? tokens.Value(AttributeName.Property)
                ?? tokens.Value(AttributeName.HttpEquiv)) is { } name:
                var content = tokens.Value(AttributeName.Content)?.Trim() ?? "";
                evidence.Show(ResponsePart.Meta, $"{name.Trim()}: {content}");
                evidence.Show(
                    ResponsePart.Generator, name.Trim().Equals("generator", StringComparison.OrdinalIgnoreCase) ? content : "");
                return false;
            case Tag.Link when tokens.Value(AttributeName.Rel)?.ToLowerInvariant() is { } relation:
                if (relation.Contains("stylesheet") || relation.Contains("preload"))
                {
                    ShowAsset(tokens.Value(AttributeName.Href));
                    return false;
                }

                ShowImage(relation.Contains("icon") ? tokens.Value(AttributeName.Href) : null);
                return true;
            case Tag.Script or Tag.Style or Tag.Title or Tag.Textarea or Tag.Xmp when tokens.ReadRawText() is var text:
                if (html.Overlaps(text, out var textStart))
                {
                    evidence.Show(ResponsePart.Tag, html[from..textStart]);
                    from = textStart + text.Length;
                }

                ReadCode(in tokens, text);
                return text.IsEmpty;
            default:
                return true;
        }
    }

    private void ReadCode(in HtmlTokenizer tokens, ReadOnlySpan<byte> text)
    {
        if (tokens.Tag == Tag.Script)
        {
            ShowAsset(tokens.Value(AttributeName.Src) ?? tokens.Value(AttributeName.DataSrc));
            extensions.NoteScript(text);

            // Data and templates hold the page's prose, which may be about anything.
            var type = tokens.Value(AttributeName.Type)?.ToLowerInvariant() ?? "";
            evidence.Show(ResponsePart.Inline, type is "" or "module" || type.Contains("script") ? text : []);
        }

        while (tokens.Tag == Tag.Style && text.IndexOf("@import"u8) is >= 0 and var import)
        {
            text = text[(import + "@import".Length)..].TrimStart((byte)' ');
            text = text[(text.StartsWith("url("u8) ? "url(".Length : 0)..].TrimStart(" \"'"u8);
            var target = text.IndexOfAny("\"');@"u8) is >= 0 and var end ? text[..end] : text;
            ShowAsset(Encoding.UTF8.GetString(target));
        }
    }

    private void ShowAsset(string? reference)
    {
        if (reference is [_, ..] && WebUrl.TryParse(reference, page, out var url))
        {
            var isOwn = url.Host == home || url.Host.EndsWith($".{home}", StringComparison.Ordinal);
            evidence.Show(ResponsePart.Source, url.Href);
            evidence.ShowAsset(url, isOwn, isHere: url.Origin == page.Origin);
            if (++assets <= MostAssetsKept)
            {
                extensions.NoteAsset(url.Path, isOwn);
            }
        }
    }

    private void ShowImage(string? reference)
    {
        if (reference is [_, ..] && WebUrl.TryParse(reference, page, out var url) && Bare(url.Host) == home)
        {
            evidence.Show(ResponsePart.Image, url.Path);
            if (++assets <= MostAssetsKept)
            {
                extensions.NoteAsset(url.Path, isOwn: true);
            }
        }
    }
}
