using Seine.Catalog;
using Seine.Tests.Crawling;

namespace Seine.Tests.Judging;

/// <summary>A site of articles behind one menu, which a test spoils.</summary>
public abstract class SiteTest : CrawlTest
{
    protected static string Article(int number, params string[] links) =>
        $"<title>Article {number}</title><nav><a href=/>Home</a>{Anchors(links)}</nav><main><p>{Prose.Of(number)}</p></main>";

    protected static string Anchors(IEnumerable<string> links) =>
        string.Concat(links.Select(link => $"<a href='{link}'>More</a>"));

    protected static (string Code, long Count)[] WarningsOf(CrawlStatus status) =>
        [.. status.Warnings.Select(warning => (warning.Code, warning.Count))];

    /// <summary>
    /// A front page that links to <c>/1</c> and so on. What <paramref name="spoil"/> returns takes a page's place.
    /// </summary>
    protected void Serve(int articles, Func<ServedRequest, Reply?> spoil) => Web.Fallback = request =>
        request.Path == "/robots.txt" ? Reply.NotFound
        : spoil(request) ?? (request.Path == "/" ? Reply.Html(Article(0, [.. Enumerable.Range(1, articles).Select(i => $"/{i}")]))
            : int.TryParse(request.Path[1..], out var number) && number <= articles ? Reply.Html(Article(number))
            : Reply.NotFound);

    protected string[] UniqueUrls() => Read(crawl => crawl.Pages(new() { Unique = true }).Select(page => page.Url).ToArray());
}
