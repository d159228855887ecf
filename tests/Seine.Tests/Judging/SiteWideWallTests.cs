using Seine.Freshness;

namespace Seine.Tests.Judging;

/// <summary>Walls that keep the site's menus, explain themselves at length, or lie behind a redirect.</summary>
public sealed class SiteWideWallTests : SiteTest
{
    private const string Menu = "<nav><a href=/>Home</a><a href=/1>One</a><a href=/2>Two</a><a href=/3>Three</a></nav>";

    private static readonly Dictionary<string, Func<ServedRequest, Reply>> Walls = new()
    {
        ["themed"] = _ => Reply.Html($"<title>Back soon</title>{Menu}<main><h1>We are down for maintenance</h1></main>"),
        ["themed, unknown words"] = _ =>
            Reply.Html($"<title>Gwaith</title>{Menu}<main><p>Rydym yn gwella ein gwefan, diolch.</main>"),
        ["long"] = _ => Reply.Html($"<title>Gwaith</title>{Menu}<main><p>{Prose.Of(99)}</main>"),
        ["long test"] = _ =>
            Reply.Html($"<meta name=robots content=noindex><script src=/challenge.js></script><p>{Prose.Of(99)}"),
        ["redirect"] = request => request.Path.StartsWith("/check", StringComparison.Ordinal)
            ? Reply.Html("<form><div class=captcha></div></form>")
            : Reply.Redirect($"/check?back={request.Path}&t={Guid.NewGuid():N}"),
    };

    public static TheoryData<string> Kinds => [.. Walls.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task One_that_goes_up_in_mid_crawl_ends_the_run_with_gaps_and_loses_no_page(string kind)
    {
        var served = 0;
        Serve(9, request => Interlocked.Increment(ref served) > 3 ? Walls[kind](request) : null);

        var status = await CrawlAsync(From("a.test/") with { MaxWait = TimeSpan.FromSeconds(1) });

        Assert.NotEmpty(status.Warnings);
        Assert.Equal(3, UniqueUrls().Length);
        Serve(9, _ => null);
        Assert.Empty((await CrawlAsync(From("a.test/"))).Warnings);
        Assert.All(Enumerable.Range(1, 9), i => Assert.Equal($"Article {i}", PageAt($"a.test/{i}").Title));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task One_that_a_recrawl_meets_replaces_no_page(string kind)
    {
        Serve(3, _ => null);
        await CrawlAsync(From("a.test/"));
        Serve(3, Walls[kind]);

        var recrawl = await Recrawler.RunAsync(From("a.test/") with { Retries = 0 }, RecrawlMode.All, Cancellation);

        Assert.Equal((0, 0, 0), (recrawl.New, recrawl.Updated, recrawl.Gone));
        Assert.Equal(4, Assert.Single(recrawl.Status.Warnings).Count);
        Assert.Equal(4, UniqueUrls().Length);
        Assert.True(Read(crawl => crawl.Verify().IsSound));
    }

    [Fact]
    public async Task Pages_that_are_all_sent_to_the_front_page_or_are_empty_are_gaps_until_they_come_back()
    {
        Serve(5, request => request.Path switch { "/" => null, "/5" => Reply.Html(""), _ => Reply.Redirect("/") });

        Assert.Equal([("redirected", 4), ("empty", 1)], WarningsOf(await CrawlAsync(From("a.test/"))));
        Serve(5, _ => null);
        Assert.Empty((await CrawlAsync(From("a.test/"))).Warnings);
    }

    [Theory]
    [InlineData("<title>Error</title>", false)]
    [InlineData("<title>Article 1</title>", true)]
    public async Task A_page_that_loses_its_text_is_doubted_only_if_it_loses_its_title_too(string title, bool isChange)
    {
        Serve(1, _ => null);
        await CrawlAsync(From("a.test/"));
        Serve(1, request => request.Path == "/1" ? Reply.Html($"{title}{Menu}<main><p>Sold out</main>") : null);

        await Recrawler.RunAsync(From("a.test/") with { Retries = 0 }, RecrawlMode.All, Cancellation);

        Assert.Equal(isChange ? "Sold out" : Prose.Of(1), PageAt("a.test/1").Text);
    }
}
