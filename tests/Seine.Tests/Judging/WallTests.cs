using Seine.Catalog;
using Seine.Freshness;
using Seine.Search;

namespace Seine.Tests.Judging;

public sealed class WallTests : SiteTest
{
    // In languages whose wording Seine does not know.
    private const string Notice =
        "<title>Gwaith</title><h1>Rydym yn gwella ein gwefan</h1><p>Dewch yn ôl ymhen ychydig oriau, diolch.";
    private const string Missing = "<h1>Ukurasa haupatikani</h1><p>Samahani, hatuwezi kupata unachotafuta hapa.";

    [Theory]
    [InlineData("challenge", "<title>Ein Augenblick</title><div class=cf-turnstile></div><script src=/api.js></script>")]
    [InlineData("challenge", "<p>Odota hetki<script>document.cookie='k='+(6*7);location.reload()</script>")]
    [InlineData("challenge", "<h1>Checking your browser before you go on</h1>")]
    [InlineData("challenge", "<p>Tafadhali subiri kidogo tunapokagua kivinjari<script src=/x.js></script>")]
    [InlineData("maintenance", "<h1>メンテナンス中です</h1>")]
    [InlineData("maintenance", Notice)]
    public async Task A_wall_with_status_200_replaces_no_good_version(string problem, string wall)
    {
        var isUp = false;
        Serve(2, request => request.Path == "/" && isUp ? Reply.Html(wall) : null);
        await CrawlAsync(From("a.test/"));

        isUp = true;
        var recrawl = await Recrawler.RunAsync(From("a.test/") with { Retries = 0 }, RecrawlMode.All, Cancellation);

        Assert.Equal(("Article 0", 0), (PageAt("a.test/").Title, recrawl.Updated + recrawl.Gone));
        Assert.Equal([(problem, 1)], WarningsOf(recrawl.Status));
    }

    [Fact]
    public async Task A_challenged_page_is_kept_apart_slows_its_host_and_is_fetched_by_the_next_run()
    {
        var challenge = Reply.Html("<title>Just a moment...</title><p>Verify you are human<a href=/solve></a>");
        Serve(2, request => request.Path == "/1" ? challenge : null);

        var status = await CrawlAsync(From("a.test/") with { Retries = 0 });

        Assert.Equal((200, "challenge"), (PageAt("a.test/1").Status, PageAt("a.test/1").Problem));
        Assert.Equal(("challenge", Web.Url("a.test/1")), (Assert.Single(status.Warnings).Code, status.Warnings[0].Example));
        Assert.Equal([Web.Url("a.test/"), Web.Url("a.test/2")], UniqueUrls());
        Assert.True(PageAt("a.test/2").FetchedAt - PageAt("a.test/1").FetchedAt >= TimeSpan.FromSeconds(0.99));
        Assert.Empty(Read(crawl =>
        {
            using var index = new SearchIndex(crawl);
            index.CatchUp();
            return index.Search("human");
        }));

        Serve(2, _ => null);
        Assert.Empty((await CrawlAsync(From("a.test/"))).Warnings);
        Assert.Equal(3, UniqueUrls().Length);
    }

    [Theory]
    [InlineData(403)]
    [InlineData(429)]
    [InlineData(200)]
    public async Task A_host_that_refuses_everything_for_a_while_rests_and_every_page_arrives(int status)
    {
        // Longer than a page's own tries would last.
        var (served, until) = (0, DateTime.MaxValue);
        Serve(8, _ =>
        {
            until = Interlocked.Increment(ref served) == 3 ? DateTime.UtcNow.AddSeconds(6) : until;
            return served >= 3 && DateTime.UtcNow < until ? Reply.Html(status == 200 ? Notice : "No") with { Status = status }
                : null;
        });

        var ended = await CrawlAsync(From("a.test/"));

        Assert.Empty(ended.Warnings);
        Assert.Equal(9, UniqueUrls().Length);
        Assert.InRange(Requested.Length, 10, 24);
    }

    [Fact]
    public async Task A_host_that_goes_on_refusing_is_set_aside_and_the_next_run_fetches_the_rest()
    {
        var served = 0;
        Serve(6, _ => Interlocked.Increment(ref served) > 2 ? new Reply(403) : null);

        var status = await CrawlAsync(From("a.test/") with { MaxWait = TimeSpan.FromSeconds(2) });

        Assert.Equal(("host_set_aside", 5), WarningsOf(status)[0]);
        Serve(6, _ => null);
        Assert.Empty((await CrawlAsync(From("a.test/"))).Warnings);
        Assert.Equal(7, UniqueUrls().Length);
    }

    [Fact]
    public async Task Pages_that_are_forbidden_themselves_cost_a_few_more_requests_and_no_wait()
    {
        Web.Add("a.test/", Article(0, [.. Enumerable.Range(0, 20).Select(i => $"/private/{i}")]));
        Web.Fallback = request => request.Path.StartsWith("/private", StringComparison.Ordinal) ? new Reply(403) : Reply.NotFound;

        Assert.Equal([("forbidden", 20)], WarningsOf(await CrawlAsync(From("a.test/"))));
        Assert.Equal(1 + 20 + 3, Requested.Length);
    }

    [Theory]
    [InlineData(Missing, 3)]
    [InlineData("<h1>Oops</h1><p>PATH haipatikani kwenye seva hii kwa sasa, samahani sana.", 1)]
    [InlineData("<nav><a href=/>Start</a><a href=/1>Eins</a></nav><h1>Seite nicht gefunden</h1>", 1)]
    public async Task A_page_that_any_path_gives_is_a_soft_404_by_one_made_up_request(string page, int dead)
    {
        string[] links = [.. Enumerable.Range(0, dead).Select(i => $"/gone/page-{i}")];
        Web.Add("a.test/", Article(0, [.. links, "/1"])).Add("a.test/1", Article(1)).Add("/robots.txt", Reply.NotFound);
        Web.Fallback = request => Reply.Html(page.Replace("PATH", request.Path));

        var status = await CrawlAsync(From("a.test/"));

        Assert.All(links, link => Assert.Equal("soft_404", PageAt($"a.test{link}").Problem));
        Assert.Equal([("soft_404", dead)], WarningsOf(status));
        Assert.Equal(2, UniqueUrls().Length);
        Assert.Single(Requested, url => FateOf(url) == "not_seen");
        Assert.True(Read(crawl => crawl.Verify().IsSound));
    }

    [Fact]
    public async Task No_path_is_made_up_where_robots_txt_forbids_it()
    {
        Web.Add("a.test/", Article(0, "/gone"))
            .Add("/robots.txt", Reply.Text("User-agent: *\nAllow: /$\nAllow: /gone\nDisallow: /"));
        Web.Fallback = _ => Reply.Html("<h1>Page not found</h1>");

        await CrawlAsync(From("a.test/"));

        AssertRequested("a.test/", "a.test/gone");
        Assert.Equal("soft_404", PageAt("a.test/gone").Problem);
    }

    [Fact]
    public async Task A_lasting_soft_404_makes_a_page_gone()
    {
        Serve(1, _ => null);
        await CrawlAsync(From("a.test/"));
        Serve(1, request => request.Path == "/" ? null : Reply.Html("<a href=/>Nyumbani</a>" + Missing));

        Assert.Equal(0, (await Recrawler.RunAsync(From("a.test/"), RecrawlMode.All, Cancellation)).Gone);
        Assert.Equal("Article 1", PageAt("a.test/1").Title);
        Assert.Equal(1, (await Recrawler.RunAsync(From("a.test/"), RecrawlMode.All, Cancellation)).Gone);
        Assert.Equal([ChangeKind.Gone], Read(crawl => crawl.ListChanges().Select(change => change.Change).ToArray()));
    }

    [Fact]
    public async Task Pages_that_only_resemble_walls_are_good_and_raise_no_further_request()
    {
        const string Box = "<form><input name=user><input type=password name=pass></form>";
        var pages = new Dictionary<string, string>
        {
            ["/captchas"] = $"<title>Verify you are human</title><div class=g-recaptcha></div><p>{Prose.Of(1)}",
            ["/news"] = Article(2) + Box,
            ["/contact"] = "<h1>Write to us</h1><form><textarea></textarea><div class=g-recaptcha></div></form>",
            ["/kirjaudu"] = "<h1>Kirjaudu</h1>" + Box,
            ["/photo"] = "<img src=a.jpg><script src=/stats.js></script>",
            ["/short"] = "<p>We open at nine.<script>count()</script>",
            ["/errors"] = $"<title>404 Not Found</title><p>{Prose.Of(3)}",
        };
        Web.Add("a.test/", Article(0, [.. pages.Keys]) + Box);
        pages.ToList().ForEach(page => Web.Add($"a.test{page.Key}", page.Value));

        Assert.Empty((await CrawlAsync(From("a.test/"))).Warnings);
        Assert.Equal(pages.Count + 1, Requested.Length);
    }

    [Theory]
    [InlineData("<div id=app></div><script src=/main.js></script>")]
    [InlineData("<nav><a href=/>Shop</a></nav><h1>Chairs</h1><div id=app><div>Loading…</div></div><script>start()</script>")]
    [InlineData("<noscript>Zapněte JavaScript</noscript><div></div><script>start()</script>")]
    [InlineData("<nav><a href=/>Shop</a></nav><app-root></app-root><script type=module src=/main.js></script>")]
    public async Task A_script_shell_needs_a_browser(string shell)
    {
        Web.Add("a.test/", shell);

        var warning = Assert.Single((await CrawlAsync(From("a.test/"))).Warnings);

        Assert.Equal(("needs_browser", "needs_browser"), (warning.Code, PageAt("a.test/").Problem));
        Assert.EndsWith($"seine crawl -o {Folder} --render", warning.Advice, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_body_that_is_cut_on_every_try_is_read_followed_and_marked()
    {
        Web.Add("a.test/",
            Reply.Raw($"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: 99999\r\n\r\n{Article(0, "/1")}"))
            .Add("a.test/1", Article(1));

        var status = await CrawlAsync(From("a.test/") with { Retries = 1 });

        Assert.Equal([("truncated", 1)], WarningsOf(status));
        Assert.Equal(["a.test/", "a.test/", "a.test/1"], Requested);
        Assert.Equal(2, UniqueUrls().Length);
    }

    [Fact]
    public async Task A_limit_that_was_reached_is_a_warning_until_it_is_lifted()
    {
        Serve(3, _ => null);

        Assert.Equal([("too_deep", 3)], WarningsOf(await CrawlAsync(From("a.test/") with { Depth = 0 })));
        Assert.Equal([("max_pages", 2)], WarningsOf(await CrawlAsync(From("a.test/") with { MaxPages = 2 })));
        Assert.Empty((await CrawlAsync(From("a.test/"))).Warnings);
    }
}
