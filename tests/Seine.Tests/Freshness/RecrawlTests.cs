using System.IO.Compression;
using Seine.Diffs;
using Seine.Freshness;
using Seine.Parsing;

namespace Seine.Tests.Freshness;

public sealed class RecrawlTests : RecrawlTest
{
    [Fact]
    public async Task Each_page_is_new_updated_gone_or_unchanged()
    {
        Serve("a.test/", Article("Home", "/same", "/edited", "/deleted", "/moved"));
        Array.ForEach(["same", "edited", "deleted", "moved"], name => Serve($"a.test/{name}", Article(Prose(name))));
        await CrawlAsync(Site);
        Serve("a.test/edited", Article(Prose("edited").Replace("editedca", "word"), "/added"));
        Web.Add("a.test/added", Article("Added")).Add("a.test/deleted", Reply.NotFound)
            .Add("a.test/moved", Reply.Redirect("/same", 301));

        var summary = await RecrawlAsync();

        Assert.Equal(["Gone /deleted", "Gone /moved", "New /added", "Updated /edited"], Changed());
        Assert.Equal((1, 1, 2, 2, 0), (summary.New, summary.Updated, summary.Gone, summary.Unchanged, summary.Unanswered));
        Assert.Contains(
            "editedba [-editedca-]{+word+} editedda", Read(crawl => crawl.Diff(Web.Url("a.test/edited"))).Text.Marked());
        await RecrawlAsync();
        Assert.Empty(Changed());
        Assert.Equal(4, Changed(new() { Since = DateTimeOffset.MinValue }).Length);
        AssertSound();
    }

    [Fact]
    public async Task A_304_is_archived_as_a_revisit_and_keeps_the_text_and_the_links()
    {
        Serve("a.test/", Article("Home", "/next"));
        await CrawlAsync(Site);
        var before = PageAt("a.test/");

        await RecrawlAsync();

        Assert.Equal(before, PageAt("a.test/"));
        Assert.Single(Read(crawl => crawl.Links(before)));
        using var warc = new StreamReader(
            new GZipStream(File.OpenRead(Directory.GetFiles($"{Folder}/warc")[0]), CompressionMode.Decompress));
        Assert.Contains("revisits/server-not-modified", await warc.ReadToEndAsync(Cancellation));
        AssertSound();
    }

    [Theory]
    [InlineData(504, "Gateway timeout")]
    [InlineData(200, "")]
    [InlineData(200, "<html><title>Wait</title><body> </body></html>")]
    [InlineData(403, "Forbidden")]
    public async Task A_passing_fault_between_two_equal_texts_is_no_change(int status, string body)
    {
        Web.Add("a.test/", Article("The text"), Reply.Html(body) with { Status = status }, Article("The text"));
        await CrawlAsync(Site);

        Assert.Equal(1, (await RecrawlAsync()).Unanswered);
        Assert.Equal("The text", PageAt("a.test/").Text);
        await RecrawlAsync();

        Assert.Empty(Changed(new() { Since = DateTimeOffset.MinValue }));
    }

    [Fact]
    public async Task A_page_that_stays_blank_is_believed_in_the_end()
    {
        Web.Add("a.test/", Article("The text"), Reply.Html("<p></p>"));
        await CrawlAsync(Site);
        for (var day = 0; day < 3; day++)
        {
            Assert.Empty(Changed());
            await RecrawlAsync();
            Clock.Jump(TimeSpan.FromDays(1));
        }

        Assert.Equal(["Updated /"], Changed());
    }

    [Fact]
    public async Task A_changed_field_is_named()
    {
        Web.Add("a.test/", Reply.Html("<main>Text</main><footer><b>9</b><i>x</i></footer>"), Reply.Html(
            "<main>Text</main><footer><b>8</b><i>x</i></footer>"));
        var options =
            Site with { Fields = [new FieldTemplate("", new Dictionary<string, string> { ["price"] = "b", ["size"] = "i" })] };
        await CrawlAsync(options);

        await RecrawlAsync(options);

        Assert.Equal(["price"], Read(crawl => crawl.ListChanges().Single().Changed));
        Assert.Equal("[-9-]{+8+}", Read(crawl => crawl.Diff(Web.Url("a.test/"))).Fields["price"].Marked());
    }

    [Fact]
    public async Task Duplicate_groups_follow_the_pages()
    {
        Web.Add("a.test/", Reply.Links("/a", "/b", "/c")).Add("a.test/a", Article(Prose("one")));
        Web.Add("a.test/b", Article(Prose("one")), Article(Prose("two")))
            .Add("a.test/c", Article(Prose("three")), Article(Prose("one")));
        await CrawlAsync(Site);

        await RecrawlAsync();

        Assert.Null(PageAt("a.test/b").DuplicateOf);
        Assert.Equal(Web.Url("a.test/a"), PageAt("a.test/c").DuplicateOf);
    }

    [Fact]
    public async Task A_spent_page_budget_stops_new_urls_and_no_revisit()
    {
        Web.Add("a.test/", Article("One", "/b", "/c"), Article("Two", "/b", "/c")).Add("a.test/b", Article("B"), Article("Bee"));
        var options = Site with { MaxPages = 2 };
        await CrawlAsync(options);

        await RecrawlAsync(options);

        Assert.Equal(["Updated /", "Updated /b"], Changed());
        Assert.Equal("over_budget", FateOf("a.test/c"));
    }

    [Fact]
    public async Task Robots_txt_is_read_again()
    {
        Web.Add("a.test/robots.txt", Reply.Text("User-agent: *\nDisallow: /b"), Reply.Text("User-agent: *\nDisallow: /c"));
        Web.Add("a.test/", Reply.Links("/b", "/c")).Add("a.test/b", Article("B")).Add("a.test/c", Article("C"));
        await CrawlAsync(Site);

        await RecrawlAsync();

        AssertRequested("a.test/", "a.test/", "a.test/b", "a.test/c");
    }

    [Fact]
    public async Task A_page_behind_a_cookie_detour_is_still_checked()
    {
        var text = "Old";
        Web.Add("a.test/", request => request.Header("Cookie") is null ? Reply.Redirect("/set") : Article(text));
        Web.Add("a.test/set", Reply.Redirect("/").With("Set-Cookie", "a=1"));
        await CrawlAsync(Site);
        text = "New";

        await RecrawlAsync();

        Assert.Equal(["Updated /"], Changed());
    }

    [Fact]
    public async Task An_interrupted_recrawl_goes_on_where_it_stopped()
    {
        using var stop = new CancellationTokenSource();
        var paths = Enumerable.Range(0, 20).Select(i => $"/{i}").ToArray();
        Web.Add("a.test/", Reply.Links(paths)).Fallback = _ => Article("Old");
        await CrawlAsync(Site);
        Web.Fallback = request =>
        {
            stop.CancelAfter(request.Path == "/5" ? 0 : 600_000);
            return Article("New") with { Latency = TimeSpan.FromMilliseconds(request.Path == "/5" ? 300 : 0) };
        };

        await Recrawler.RunAsync(Site, RecrawlMode.All, stop.Token);
        await RecrawlAsync();

        Assert.Equal(paths.Select(path => $"Updated {path}").Order(), Changed());
        Assert.Equal(2, Requested.Count(page => page == "a.test/0"));
    }
}
