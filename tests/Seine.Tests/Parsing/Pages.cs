using System.Text;
using Seine.Parsing;
using Seine.Urls;

namespace Seine.Tests.Parsing;

/// <summary>Parses a body as the response to one fixed URL.</summary>
internal static class Pages
{
    public static readonly WebUrl Url = WebUrl.Parse("http://site.test/a/b/");

    public static ParsedPage Parse(string body, ParseOptions? options = null, string? type = "text/html; charset=utf-8") =>
        Parse(Encoding.UTF8.GetBytes(body), options, type);

    public static ParsedPage Parse(byte[] body, ParseOptions? options = null, string? type = "text/html") =>
        PageParser.Parse(Url, type, body, options ?? ParseOptions.Default);

    /// <summary>The links as the crawl resolves them, less the origin, with a space between.</summary>
    public static string Resolved(this ParsedPage page) => string.Join(' ', page.Links.Select(link =>
        WebUrl.TryParse(link.Target, page.BaseUrl, out var url) ? url.Href.Replace(Url.Origin, "") : link.Target));
}
