using Seine.Exporting;
using Seine.Warc;

namespace Seine.Tests.Crawling;

public sealed class RenderTests : CrawlTest
{
    [Fact]
    public async Task A_site_that_builds_its_links_in_JavaScript_is_crawled_whole_and_by_the_rules()
    {
        const string App = """
            fetch('/api' + location.pathname).then(answer => answer.json()).then(page => {
              if (page.move) location = page.move;
              document.body.innerHTML = `<h1>${page.text}</h1>` + page.links.map(to => `<a href="${to}">more</a>`).join('');
            });
            """;
        var shell = $"""
            <script src="{Web.Url("cdn.test/app.js")}" defer></script><script src="/private/a.js"></script>
            <script src="{Web.Url("tracker.test/t.js")}"></script>
            """;
        Web.Fallback = _ => Reply.Html(shell);
        Web.Add("/robots.txt", Reply.Text("User-agent: *\nDisallow: /private"))
            .Add("cdn.test/app.js", new Reply(503), Reply.Text(App, "text/javascript"))
            .Add("/api/docs/", Data("""{ "text": "Start", "links": ["one", "two", "/outside"] }"""))
            .Add("/api/docs/one", Data("""{ "text": "Первая", "links": [], "move": "three" }"""))
            .Add("/api/docs/two", Data("""{ "text": "Second", "links": ["one"] }"""))
            .Add("/api/docs/three", Data("""{ "text": "Third", "links": [] }"""));
        var (delay, notices) = (TimeSpan.FromMilliseconds(100), new List<string>());

        await CrawlAsync(
            From("a.test/docs/") with { Render = true, AssetHosts = ["cdn.test"], Delay = delay, OnNotice = notices.Add });

        string[] pages = ["/docs/", "/docs/one", "/docs/two", "/docs/three"];
        AssertRequested(
            [.. pages.SelectMany(page => new[] { $"a.test{page}", $"a.test/api{page}" }), "cdn.test/app.js", "cdn.test/app.js"]);
        Assert.Equal(
            ["a.test", "cdn.test"], Web.Requests.Where(request => request.Path == "/robots.txt").Select(request => request.Host));
        Assert.All(Web.Requests.GroupBy(request => request.Host), host =>
            Assert.All(host.Zip(host.Skip(1)), pair => Assert.True(pair.Second.Started - pair.First.Ended >= delay)));
        Assert.Contains(notices, notice => notice.Contains("tracker.test") && notice.Contains("--asset-host"));

        // Every page has the same payload, and none is a duplicate.
        Assert.Equal("Первая", PageAt("a.test/docs/one").Text);
        Assert.All(pages, page => Assert.Null(PageAt($"a.test{page}").DuplicateOf));
        Assert.True(Read(crawl => crawl.Verify(cancellation: Cancellation).IsSound));
        Assert.Equal(shell, Read(crawl => System.Text.Encoding.UTF8.GetString(crawl.Body(PageAt("a.test/docs/two")).Span)));
        Assert.Equal(4, Records().Count(record => record.Type == "conversion" && record.Field("WARC-Refers-To") != null));
        Read(crawl =>
        {
            MarkdownExport.Write(crawl, [PageAt("a.test/docs/one")], Scratch["markdown"]);
            return true;
        });
        Assert.Contains(
            "Первая", File.ReadAllText(Directory.GetFiles(Scratch["markdown"], "*.md", SearchOption.AllDirectories)[0]));
    }

    [Fact]
    public async Task A_missing_browser_is_refused_before_the_folder_is_made()
    {
        await Assert.ThrowsAsync<InputException>(
            () => CrawlAsync(From("a.test/") with { Render = true, Browser = Scratch["none"] }));

        Assert.False(Directory.Exists(Folder));
    }

    private static Reply Data(string json) => Reply.Text(json, "application/json");

    private IEnumerable<WarcRecord> Records()
    {
        using var file = File.OpenRead(Directory.GetFiles(Path.Combine(Folder, "warc")).Single());
        using var reader = new WarcReader(file);
        while (reader.Read() is { } record)
        {
            yield return record;
        }
    }
}
