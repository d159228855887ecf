using Seine.Catalog;
using Seine.Scoping;

namespace Seine.Tests.Crawling;

public sealed class ScopeTests : CrawlTest
{
    [Theory]
    [InlineData(CrawlScope.Prefix, 2)]
    [InlineData(CrawlScope.Host, 3)]
    [InlineData(CrawlScope.Domain, 4)]
    [InlineData(CrawlScope.All, 5)]
    public async Task Each_scope_reaches_one_step_further(CrawlScope scope, int reached)
    {
        string[] pages = ["a.test/docs", "a.test/docs/in", "a.test/docs-old", "blog.a.test/", "b.test/"];
        Web.Add(pages[0], Reply.Links(pages.Select(page => Web.Url(page))));

        await CrawlAsync(From(pages[0]) with { Scope = scope });

        AssertRequested(pages[..reached]);
        Assert.All(pages[reached..], page => Assert.Equal("out_of_scope", FateOf(page)));
        Assert.All(Web.Requests,
            request => Assert.Contains(pages[..reached], page => page.StartsWith(request.Host, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("/", "/en/home", "/")]
    [InlineData("/docs/", "/docs/v2/index.html", "/docs/")]
    [InlineData("/docs/", "/en/docs/start", "/en/docs/")]
    [InlineData("/docs/", "/manual/v2/", "/manual/")]
    [InlineData("/a/b/", "/", "/")]
    public void A_redirect_never_narrows_a_seeds_folder(string folder, string target, string moved) =>
        Assert.Equal(moved, SeedFolder.Moved(folder, Seine.Urls.WebUrl.Parse($"http://b.test{target}")));

    [Fact]
    public async Task A_seeds_redirect_takes_the_scope_along_and_another_pages_does_not()
    {
        Web.Add("a.test/", Reply.Redirect(Web.Url("www.a.test/en/home")))
            .Add("www.a.test/en/home", Reply.Links("/about", "/out"))
            .Add("www.a.test/out", Reply.Redirect(Web.Url("b.test/")));

        await CrawlAsync(From("a.test/"));

        AssertRequested("a.test/", "www.a.test/en/home", "www.a.test/about", "www.a.test/out");
        Assert.Equal(0, PageAt("www.a.test/en/home").Depth);
        Assert.Equal("out_of_scope", FateOf("b.test/"));
    }

    [Fact]
    public async Task A_link_met_before_the_scope_moved_is_taken_up_afterwards()
    {
        Web.Add("a.test/", Reply.Links(Web.Url("www.b.test/early")))
            .Add("b.test/", Reply.Redirect(Web.Url("www.b.test/")) with { Latency = TimeSpan.FromMilliseconds(300) });
        await CrawlAsync(From("a.test/", "b.test/"));
        Assert.Contains("www.b.test/early", Requested);
    }

    [Fact]
    public async Task Each_filter_refuses_with_its_own_reason()
    {
        Web.Add("a.test/",
            Reply.Links("/keep/1", "/other", "/keep/print", "/keep/a.ZIP", "/keep/film", Web.Url("x.ads.test/keep/")))
            .Add("a.test/keep/film", Reply.Bytes(new byte[9], "video/mp4"));
        File.WriteAllText(Scratch["hosts"], "127.0.0.1 localhost\r\n0.0.0.0 ads.test # adverts\r\n");

        var status = await CrawlAsync(From("a.test/") with
        {
            Scope = CrawlScope.All,
            Include = ["/keep/"],
            Exclude = ["print$"],
            BlockExtensions = ["zip"],
            BlockTypes = ["video/*"],
            BlockLists = [Scratch["hosts"]],
        });

        Assert.Equal(["blocked_domain", "blocked_extension", "blocked_type", "excluded", "not_included"],
            status.Skipped.Keys.Order());
        AssertRequested("a.test/", "a.test/keep/1", "a.test/keep/film");
    }

    [Fact]
    public async Task A_shorter_path_found_late_brings_deeper_pages_within_the_depth()
    {
        Web.Add("a.test/", Reply.Links("/1")).Add("a.test/1", Reply.Links("/2")).Add("a.test/2", Reply.Links("/3"))
            .Add("a.test/3", Reply.Links("/4"))
            .Add("b.test/", Reply.Links(Web.Url("a.test/2")) with { Latency = TimeSpan.FromMilliseconds(500) });

        await CrawlAsync(From("a.test/", "b.test/") with { Depth = 2 });

        AssertRequested("a.test/", "a.test/1", "a.test/2", "a.test/3", "b.test/");
        Assert.Equal((1, Web.Url("b.test/")), (PageAt("a.test/2").Depth, PageAt("a.test/2").Referrer));
        Assert.Equal("too_deep", FateOf("a.test/4"));
    }

    [Fact]
    public async Task Wider_settings_on_a_resume_fetch_only_what_was_skipped()
    {
        Web.Add("a.test/", Reply.Links("/1")).Add("a.test/1", Reply.Links("/2")).Add("a.test/2", Reply.Links("/3"));
        await CrawlAsync(From("a.test/") with { Depth = 1 });

        var status = await CrawlAsync(From());

        AssertRequested("a.test/", "a.test/1", "a.test/2", "a.test/3");
        Assert.Empty(status.Skipped);
    }

    [Fact]
    public async Task A_page_budget_is_exact_under_concurrency_and_counts_across_runs()
    {
        Web.Fallback = request => Reply.Links(Enumerable.Range(0, 5).Select(i => $"{request.Path}{i}"));
        var options = From("a.test/") with { PerHost = 8, MaxPages = 20 };

        Assert.Equal(CrawlEnding.MaxPages, (await CrawlAsync(options)).LastRun?.Ending);
        await CrawlAsync(options);
        Assert.Equal(20, Requested.Length);
        await CrawlAsync(options with { MaxPages = 33 });
        Assert.Equal(33, Requested.Distinct().Count());
        Assert.Equal(33, Requested.Length);
    }

    [Fact]
    public async Task Hosts_and_domains_have_budgets_of_their_own()
    {
        Web.Fallback = request => Reply.Links($"{request.Path}x", $"{request.Path}y");

        var status = await CrawlAsync(
            From("1.a.test/", "2.a.test/", "3.a.test/", "b.test/") with { MaxPagesPerHost = 4, MaxPagesPerDomain = 9 });

        Assert.Equal(4, Requested.Count(page => page.StartsWith('b')));
        Assert.Equal(13, Requested.Length);
        Assert.Equal(["over_budget"], status.Skipped.Keys);
    }

    [Fact]
    public async Task Assets_come_from_anywhere_on_the_host_and_at_the_depth_limit_too()
    {
        Web.Add("a.test/docs/",
            $"<link rel=stylesheet href=/s/a.css><img srcset='/i/1.png 1x, /i/2.png 2x'><img src={Web.Url("cdn.test/x")}>")
            .Add("a.test/s/a.css", Reply.Text("body { background: url(../i/bg.png) }", "text/css"));

        await CrawlAsync(From("a.test/docs/") with { Assets = true, Depth = 0 });
        AssertRequested("a.test/docs/", "a.test/s/a.css", "a.test/i/1.png", "a.test/i/2.png", "a.test/i/bg.png");

        await CrawlAsync(From() with { Assets = true, Depth = 0, AssetHosts = ["cdn.test"] });
        Assert.Equal("cdn.test/x", Requested[^1]);
    }

    [Fact]
    public async Task Sitemaps_are_found_through_robots_or_at_the_usual_place_and_are_no_pages()
    {
        static Reply Xml(string root, string entry, string url) =>
            Reply.Text($"<{root}><{entry}><loc>{url}</loc></{entry}></{root}>", "text/xml");
        Web.Add("a.test/robots.txt", Reply.Text("Sitemap: /index.xml"))
            .Add("a.test/index.xml", Xml("sitemapindex", "sitemap", Web.Url("a.test/part.xml")))
            .Add("a.test/part.xml", Xml("urlset", "url", Web.Url("a.test/orphan")).Encoded("gzip"))
            .Add("b.test/sitemap.xml", Xml("urlset", "url", Web.Url("b.test/orphan")));
        await CrawlAsync(From("a.test/", "b.test/"));

        await CrawlAsync(From() with { Sitemaps = true });

        Assert.Equal(
            new[] { "a.test/", "a.test/orphan", "b.test/", "b.test/orphan" }.Select(page => Web.Url(page)),
            Read(crawl => crawl.Pages().Select(page => page.Url).Order().ToList()));
        Assert.Equal(2, Web.Requests.Count(request => request.Path == "/robots.txt"));
    }

    [Fact]
    public async Task A_link_into_a_private_address_that_no_seed_names_is_refused()
    {
        var inner = $"http://127.0.0.2:{Web.Port}/";
        Web.Add("/", Reply.Links(inner));

        await CrawlAsync(new() { Folder = Folder, Seeds = [$"http://127.0.0.1:{Web.Port}/"], Scope = CrawlScope.All });

        Assert.Equal("private_address", Read(crawl => crawl.Explain(inner).Reason.Code));
        Assert.All(Web.Requests, request => Assert.Equal("127.0.0.1", request.Host));
    }
}
