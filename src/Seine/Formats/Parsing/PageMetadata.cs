using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Parsing.Content;
using Seine.Parsing.Html;

namespace Seine.Parsing;

/// <summary>What an HTML page says about itself, gathered from its tags as they pass.</summary>
internal sealed partial class PageMetadata(string agentToken)
{
    private string? title;
    private string? socialTitle;
    private string? description;
    private string? socialDescription;
    private string? language;
    private string? metaLanguage;
    private DateTimeOffset? published;
    private DateTimeOffset? dated;

    public string? Title => title ?? socialTitle;

    public string? Description => description ?? socialDescription;

    public string? Language => language ?? metaLanguage;

    public DateTimeOffset? Published => published ?? dated;

    /// <summary>What the page declares itself to be, in Open Graph or schema.org terms.</summary>
    public PageKind Genre { get; private set; }

    public RobotsDirectives Robots { get; private set; }

    public string? Refresh { get; private set; }

    /// <summary>The first language of a list, or null when it is no language tag.</summary>
    public static string? ReadLanguage(string? value) =>
        value is not null && LanguageTag().Match(value) is { Success: true } tag ? tag.Groups[1].Value.Replace('_', '-') : null;

    /// <summary>Reads ISO 8601, RFC 822 and the like. A date needs its year; one without a zone is taken as UTC.</summary>
    public static DateTimeOffset? ReadDate(string? value)
    {
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
        return value is { Length: >= 8 and <= 64 } && Year().IsMatch(value)
            && (DateTimeOffset.TryParse(value.Replace("UTC", "GMT"), CultureInfo.InvariantCulture, Styles, out var date)
                || DateTimeOffset.TryParseExact(value, "yyyyMMdd", CultureInfo.InvariantCulture, Styles, out date))
            ? date
            : null;
    }

    public void ReadTitle(ReadOnlySpan<byte> text) => title ??= Line(text);

    public void ReadRoot(in HtmlTokenizer tag) =>
        language ??= ReadLanguage(tag.Value(AttributeName.Lang) ?? tag.Value(AttributeName.XmlLang));

    public void ReadTime(in HtmlTokenizer tag, bool inArticle)
    {
        if (tag[AttributeName.Itemprop].IndexOf("datePublished"u8) >= 0)
        {
            published ??= ReadDate(tag.Value(AttributeName.Datetime));
        }
        else if (inArticle)
        {
            dated ??= ReadDate(tag.Value(AttributeName.Datetime));
        }
    }

    public void ReadMeta(in HtmlTokenizer tag)
    {
        foreach (var key in (ReadOnlySpan<AttributeName>)
            [AttributeName.Name, AttributeName.Property, AttributeName.HttpEquiv, AttributeName.Itemprop])
        {
            ReadProperty(tag[key], tag);
        }
    }

    /// <summary>Finds the type and date in JSON-LD. Much of it is not valid JSON, so it is searched and not parsed.</summary>
    public void ReadLinkedData(ReadOnlySpan<byte> json)
    {
        Genre |= json.IndexOf("Article\""u8) >= 0 || json.IndexOf("BlogPosting\""u8) >= 0 ? PageKind.Article : 0;
        Genre |= json.IndexOf("DiscussionForumPosting\""u8) >= 0 || json.IndexOf("QAPage\""u8) >= 0 ? PageKind.Discussion : 0;
        var key = "\"datePublished\""u8;
        if (published is null && json.IndexOf(key) is >= 0 and var at)
        {
            var value = json[(at + key.Length)..].TrimStart("\t\n\r :\""u8);
            published = ReadDate(Encoding.UTF8.GetString(value[..Math.Max(0, value.IndexOf((byte)'"'))]).Replace("\\/", "/"));
        }
    }

    private static string? Line(ReadOnlySpan<byte> html)
    {
        const int Longest = 4096;
        return TextBuffer.OneLine(html[..Math.Min(html.Length, Longest)]) is { Length: > 0 } line ? line : null;
    }

    private void ReadProperty(ReadOnlySpan<byte> key, in HtmlTokenizer tag)
    {
        Span<char> name = stackalloc char[64];
        if (key.IsEmpty || Ascii.ToLower(key.Trim((byte)' '), name, out var length) != System.Buffers.OperationStatus.Done)
        {
            return;
        }

        var content = tag[AttributeName.Content];
        switch (name[..length])
        {
            case "description":
                description ??= Line(content);
                break;
            case "og:description" or "twitter:description" or "dc.description":
                socialDescription ??= Line(content);
                break;
            case "og:title" or "twitter:title" or "dc.title":
                socialTitle ??= Line(content);
                break;
            case "content-language" or "og:locale" or "dc.language":
                metaLanguage ??= ReadLanguage(Line(content));
                break;
            case "article:published_time" or "datepublished" or "pubdate" or "publishdate" or "publish-date" or "publish_date"
                or "dc.date.issued" or "dcterms.issued" or "citation_publication_date":
                published ??= ReadDate(Line(content));
                break;
            case "date" or "dc.date" or "dcterms.date" or "dcterms.created" or "citation_date":
                dated ??= ReadDate(Line(content));
                break;
            case "og:type":
                Genre |= Ascii.EqualsIgnoreCase(content, "article"u8) ? PageKind.Article : 0;
                break;
            case "refresh" when tag.Has(AttributeName.HttpEquiv):
                Refresh ??= Directives.RefreshTarget(tag.Value(AttributeName.Content));
                break;
            case var other when other is "robots" or "x-robots-tag" || Ascii.EqualsIgnoreCase(other, agentToken):
                Robots |= Directives.Robots(Line(content), agentToken);
                break;
        }
    }

    [GeneratedRegex(@"^\s*([a-zA-Z]{2,3}(?:[-_][a-zA-Z0-9]{1,8}){0,4})\s*(?:[,;]|$)")]
    private static partial Regex LanguageTag();

    [GeneratedRegex("(?:1[5-9]|20)[0-9]{2}")]
    private static partial Regex Year();
}
