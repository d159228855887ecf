using Seine.Scoping;

namespace Seine.Tests.Judging;

public sealed class ReachTests : SiteTest
{
    [Theory]
    [InlineData("/guide/start")]
    [InlineData("/guide/start/")]
    public async Task A_seed_with_nothing_under_it_widens_under_auto_and_warns_under_prefix(string seed)
    {
        Web.Add($"a.test{seed}", Article(0, "/guide/config", "/blog/", "?print=1"))
            .Add("a.test/guide/config", Article(1, "/guide/more"));
        List<string> notices = [];
        var auto = From($"a.test{seed}") with { Scope = CrawlScope.Auto, OnNotice = notices.Add };

        var warning = Assert.Single((await CrawlAsync(From($"a.test{seed}"))).Warnings);
        Assert.Equal(("narrow_scope", Web.Url("a.test/guide/config")), (warning.Code, warning.Example));
        Assert.EndsWith("--scope auto", warning.Advice, StringComparison.Ordinal);

        Assert.Empty((await CrawlAsync(auto)).Warnings);
        Assert.Equal(("fetched", "out_of_scope"), (FateOf("a.test/guide/more"), FateOf("a.test/blog/")));
        Assert.Equal(4, (await CrawlAsync(auto with { Folder = Scratch["fresh"] })).Pages);
        Assert.Equal(2, notices.Count(notice => notice.StartsWith("Nothing lies under", StringComparison.Ordinal)
            && notice.EndsWith("/guide/", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(CrawlScope.Auto, true, "fetched")]
    [InlineData(CrawlScope.Auto, false, "nofollow")]
    [InlineData(CrawlScope.Prefix, true, null)]
    public async Task Only_auto_follows_a_site_that_is_nofollow_from_its_seed_on(CrawlScope scope, bool seedToo, string? fate)
    {
        const string Meta = "<meta name=robots content=nofollow>";
        Web.Add("a.test/", $"{(seedToo ? Meta : "")}<a href=/a>x</a><a href=/marked rel=nofollow>x</a>")
            .Add("a.test/a", $"{Meta}<a href=/b>x</a>").Add("a.test/b", "<p>Nets");

        await CrawlAsync(From("a.test/") with { Scope = scope, MaxPages = 1 });
        await CrawlAsync(From() with { Scope = scope });

        Assert.Equal("nofollow", FateOf("a.test/marked"));
        Assert.Equal(fate ?? "nofollow", FateOf(fate is null ? "a.test/a" : "a.test/b"));
    }

    [Fact]
    public async Task A_seed_with_pages_under_it_is_not_widened()
    {
        Web.Add("a.test/guide/", Article(0, "/guide/config", "/blog/"));

        Assert.Empty((await CrawlAsync(From("a.test/guide/") with { Scope = CrawlScope.Auto })).Warnings);
        AssertRequested("a.test/guide/", "a.test/guide/config");
    }

    [Fact]
    public async Task Www_counts_as_the_bare_host_under_auto()
    {
        Web.Add("a.test/", Reply.Links("/list")).Add("a.test/list", Reply.Links(Web.Url("www.a.test/1")))
            .Add("www.a.test/1", Article(1));

        Assert.Equal([("narrow_scope", 1)], WarningsOf(await CrawlAsync(From("a.test/"))));
        Assert.Empty((await CrawlAsync(From("a.test/") with { Scope = CrawlScope.Auto })).Warnings);
        Assert.Equal("Article 1", PageAt("www.a.test/1").Title);
    }

    [Theory]
    [InlineData("a.test/gate")]
    [InlineData("id.a.test/gate")]
    public async Task A_page_that_redirects_out_of_scope_for_a_cookie_is_fetched(string gate)
    {
        Web.Add("a.test/docs/", Reply.Links("1", "2", "3"))
            .Add(gate, Reply.Redirect(Web.Url("a.test/docs/1")).With("Set-Cookie", "ok=1; Domain=a.test; Path=/"));
        Web.Fallback = request => request.Path == "/robots.txt" ? Reply.NotFound
            : request.Header("Cookie") is null ? Reply.Redirect(Web.Url(gate)) : Reply.Html(Article(request.Path[^1]));

        var status = await CrawlAsync(From("a.test/docs/") with { PerHost = 3 });

        Assert.Equal((4, 4, "out_of_scope"), (status.Pages, status.Successes, FateOf(gate)));
    }

    [Fact]
    public async Task A_redirect_to_another_site_is_followed_only_if_it_carries_the_way_back()
    {
        Web.Add("a.test/", Reply.Links("/advert", "/paper")).Add("a.test/paper?ticket=1", Article(1))
            .Add("a.test/advert", Reply.Redirect(Web.Url("shop.test/?to=/cart")).With("Set-Cookie", "clicked=1"))
            .Add("a.test/paper", Reply.Redirect(Web.Url("id.test/?back=/paper")))
            .Add("id.test/?back=/paper", Reply.Redirect(Web.Url("a.test/paper?ticket=1")));

        await CrawlAsync(From("a.test/"));

        AssertRequested("a.test/", "a.test/advert", "a.test/paper", "id.test/?back=/paper", "a.test/paper?ticket=1");
    }

    [Fact]
    public async Task A_sitemap_on_another_host_is_read_and_its_URLs_in_scope_are_fetched()
    {
        Web.Add("a.test/robots.txt", Reply.Text($"Sitemap: {Web.Url("cdn.test/map.txt")}")).Add("a.test/", Article(0))
            .Add("cdn.test/map.txt", Reply.Text($"{Web.Url("a.test/hidden")}\n{Web.Url("cdn.test/other")}"));

        await CrawlAsync(From("a.test/") with { Sitemaps = true });

        AssertRequested("a.test/", "cdn.test/map.txt", "a.test/hidden");
    }

    [Fact]
    public async Task A_page_that_is_only_a_script_redirect_is_followed_as_one()
    {
        Web.Add("a.test/start/", "<script>location.href = '/en/'</script>").Add("a.test/en/", Article(1));

        Assert.Empty((await CrawlAsync(From("a.test/start/"))).Warnings);
        Assert.Equal("Article 1", PageAt("a.test/en/").Title);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Guesses_are_tried_without_credentials_and_a_wrong_one_is_no_broken_link(bool hasCookie)
    {
        Web.Add("a.test/", """
            <link rel=alternate hreflang=de href=/de><div data-href=/card></div><b onclick="location.href='/click'">Go</b>
            <select><option value=/menu>Menu<option value=/wrong>Wrong<option value=/broken>Broken</select>
            """);
        Web.Add("a.test/de", Article(1, "/broken")).Add("a.test/card", Article(2)).Add("a.test/click", Article(3))
            .Add("a.test/menu", Article(4));

        var status = await CrawlAsync(From("a.test/") with { Credentials = new() { Cookies = hasCookie ? ["s=1"] : [] } });

        Assert.Equal((hasCookie ? 2 : 5, 1, 404), (status.Successes, status.Errors, PageAt("a.test/broken").Status));
        Assert.Equal(hasCookie ? "guess" : "wrong_guess", FateOf("a.test/wrong"));
        Assert.Equal(hasCookie ? 3 : 7, Requested.Length);
    }

    [Fact]
    public async Task A_file_that_wants_a_Referer_gets_one()
    {
        Web.Add("a.test/", Reply.Links("/file"))
            .Add("a.test/file", request => request.Header("Referer") == Web.Url("a.test/") ? Reply.Text("here") : new Reply(403));

        Assert.Equal(2, (await CrawlAsync(From("a.test/"))).Successes);
    }
}
