using Seine.Catalog;
using Seine.Crawling;
using Seine.Duplicates;
using Seine.Frontier;
using Seine.Scoping;
using Seine.Tests.Crawling;
using Seine.Urls;

namespace Seine.Tests.Duplicates;

public sealed class DuplicateCrawlTests : CrawlTest
{
    private static readonly string Article = Prose.Of(1);

    [Fact]
    public async Task Short_articles_inside_one_long_menu_and_cookie_notice_are_distinct()
    {
        var menu = string.Concat(Enumerable.Range(0, 300).Select(i => $"<li><a href='#s{i}'>Section {Prose.Of(i, 3)}</a>"));
        string Wrap(string text) =>
            $"<div class=cookie-notice><p>We use cookies. {Prose.Of(9, 120)}</div><ul>{menu}</ul>"
            + $"<div><h1>News</h1><p>{text}</div>";
        Web.Add("/a", Wrap("The harbour reopened on Monday after a week of storms, and the first boats were out before dawn."));
        Web.Add("/b", Wrap("A bakery in the old town has won the regional prize for its rye bread, for the third year running."));

        Assert.Equal(0, (await CrawlAsync(From("a.test/a", "a.test/b"))).Duplicates);
    }

    [Fact]
    public async Task One_article_inside_two_templates_is_a_duplicate()
    {
        var (story, top, bottom) = ($"<h1>Storm closes harbour</h1><p>{Article}", Prose.Of(2, 80), Prose.Of(3, 80));
        Web.Add("a.test/story", $"<header>{top}</header><article>{story}</article><footer>{bottom}</footer>");
        Web.Add("b.test/reprint", $"<div class=sidebar>{Prose.Of(4)}</div><div id=content>{story}</div><nav>{Prose.Of(5)}</nav>");

        await CrawlAsync(From("a.test/story", "b.test/reprint"));

        Assert.Equal(Web.Url("a.test/story"), PageAt("b.test/reprint").DuplicateOf);
    }

    [Fact]
    public async Task Chinese_texts_are_told_apart_and_an_added_sentence_makes_a_near_duplicate()
    {
        const string Nets = "渔民在清晨出海，把长长的围网撒在鱼群四周，然后慢慢收紧网底的绳索。网眼的大小决定了收获，太小的鱼会游走，留到来年再见。"
            + "傍晚时分，船队回到港口，人们在码头上修补破损的渔网，准备第二天的工作。";
        Web.Add("/a", Prose.Page(Nets)).Add("/a2", Prose.Page(Nets + "天气很好。"));
        Web.Add("/b", Prose.Page("山里的茶园在春天最忙，采茶的人背着竹篓上山，只摘最嫩的芽叶。炒茶要掌握火候，全凭师傅多年的经验。"));

        await CrawlAsync(From("a.test/a", "a.test/a2", "a.test/b"));

        Assert.Equal(["a.test/a < a.test/a2"], Groups());
        Assert.InRange(PageAt("a.test/a2").Similarity!.Value, 0.8, 0.99);
    }

    [Fact]
    public async Task The_same_payload_is_a_duplicate_without_text_and_errors_and_redirects_are_none()
    {
        var image = Reply.Bytes(new byte[] { 0x89, 0x50, 0x4E, 0x47, 0, 1 }, "image/png");
        var missing = Prose.Page(Article) with { Status = 404 };
        await CrawlPagesAsync(
            ("1.png", image), ("2.png", image), ("3.png", image with { Body = new byte[] { 0x89, 0, 2 } }),
            ("blank1", Reply.Html("<hr>")), ("blank2", Reply.Html("<hr>")), ("blank3", Reply.Html("<br>")),
            ("rule1", Reply.Html("<p>---")), ("rule2", Reply.Html("<p><b>---")), ("none1", new(204)), ("none2", new(204)),
            ("story", Prose.Page(Article)), ("gone1", missing), ("gone2", missing), ("moved", Reply.Redirect("/story")));

        Assert.Equal(["a.test/1.png < a.test/2.png", "a.test/blank1 < a.test/blank2"], Groups());
        Assert.Equal(2, Read(crawl => crawl.Status().Duplicates));
        Assert.All(Read(crawl => crawl.Pages().ToList()), page => Assert.Equal(page.Text != "", page.SimHash is not null));
    }

    [Theory]
    [InlineData("/a?x", "/long", "", "")]
    [InlineData("/long", "/z", "", "")]
    [InlineData("/b", "/a", "", "")]
    [InlineData("/a", "/linked?x", "/linked?x", "")]
    [InlineData("/a", "/moved/here", "/old", "")]
    [InlineData("/a", "/named?x", "/a", "/named?x")]
    public async Task The_winner_is_the_canonical_then_the_most_linked_then_the_static_and_short(
        string loser, string winner, string linked, string canonical)
    {
        Web.Add("a.test" + loser, Prose.Page(Article).With("Link", canonical == "" ? "" : $"<{canonical}>; rel=canonical"));
        Web.Add("a.test" + winner, Prose.Page(Prose.Edited(Article, 1))).Add("/old", Reply.Redirect(winner));
        Web.Add("/fan1", Prose.Page("one", linked)).Add("/fan2", Prose.Page("two", linked));

        var options = From("a.test" + loser, "a.test" + winner, "a.test/fan1", "a.test/fan2");
        await CrawlAsync(options with { Scope = CrawlScope.Host });

        Assert.Equal([$"a.test{winner} < a.test{loser}"], Groups());
    }

    [Fact]
    public async Task A_new_suffix_or_threshold_regroups_without_a_request()
    {
        Web.Add("a.test/", Prose.Page(Article)).Add("shop.uk.test/", Prose.Page(Prose.Edited(Article, 2)));
        Web.Add("fuk.test/", Prose.Page(Prose.Edited(Article, 7)));
        var options = From("a.test", "shop.uk.test", "fuk.test");

        await CrawlAsync(options);
        Assert.Equal(["a.test/ < shop.uk.test/"], Groups());
        await CrawlAsync(options with { Duplicates = new() { PreferSuffixes = [".UK.test"] } });
        Assert.Equal(["shop.uk.test/ < a.test/"], Groups());
        await CrawlAsync(options with { Duplicates = new() { Threshold = 0.6 } });
        Assert.Equal(["a.test/ < shop.uk.test/ fuk.test/"], Groups());
        await CrawlAsync(options with { Duplicates = new() { Threshold = 1 } });
        Assert.Empty(Groups());
        Assert.Equal(3, Requested.Length);
    }

    [Fact]
    public async Task Groups_follow_later_visits_and_a_passing_fault_changes_nothing()
    {
        var other = Prose.Of(2);
        await CrawlPagesAsync(
            ("a", Prose.Page(Article)), ("b", Prose.Page(Article)), ("c", Prose.Page(Prose.Edited(Article, 1))),
            ("d", Prose.Page(Prose.Edited(Article, 2))), ("e", Prose.Page(other)));
        Assert.Equal(["a.test/a < a.test/b a.test/c a.test/d"], Groups());

        await CrawlPagesAsync(("a", Reply.NotFound), ("c", new(503)), ("d", Prose.Page(Prose.Edited(other, 1))));
        Assert.Equal(["a.test/b < a.test/c", "a.test/d < a.test/e"], Groups());

        await CrawlPagesAsync(("b", Reply.Redirect("/e")), ("c", Prose.Page(other)));
        Assert.Equal(["a.test/c < a.test/e a.test/d"], Groups());
        Assert.True(Read(crawl => crawl.Verify(cancellation: Cancellation).IsSound));
    }

    [Fact]
    public async Task Groups_come_largest_first_and_can_be_paged()
    {
        var groups = "ab cde fg".Split(' ');
        await CrawlPagesAsync([.. groups.SelectMany(names => names.Select(name => ($"{name}", Prose.Page(names))))]);

        Assert.Equal(["a.test/c < a.test/d a.test/e", "a.test/a < a.test/b", "a.test/f < a.test/g"], Groups());
        Assert.Equal([new(Web.Url("a.test/f"), 1)], Read(crawl => crawl.DuplicateGroups(skip: 2).ToList()));
        Assert.Equal([new(Web.Url("a.test/e"), 1)], Read(crawl => crawl.DuplicatesOf(Web.Url("a.test/c"), skip: 1).ToList()));
    }

    /// <summary>Visits the pages, whether or not the folder has them.</summary>
    private Task<CrawlStatus> CrawlPagesAsync(params (string Name, Reply Reply)[] pages)
    {
        Array.ForEach(pages, page => Web.Add($"a.test/{page.Name}", page.Reply));
        var options = From([.. pages.Select(page => $"a.test/{page.Name}")]) with { Retries = 0 };
        Candidate[] again = [.. options.Seeds.Select(url => new Candidate(WebUrl.Parse(url)))];
        return CrawlRunner.RunAsync(options, (context, _) => new Revisit(context, again), Cancellation);
    }

    private List<string> Groups() => Read(crawl => crawl.DuplicateGroups()
        .Select(group => $"{group.Winner} < {string.Join(' ', crawl.DuplicatesOf(group.Winner).Select(page => page.Url))}")
        .Select(line => line.Replace("http://", "").Replace($":{Web.Port}", "")).ToList());

    private sealed class Revisit(CrawlContext context, Candidate[] pages) : ICrawlJob
    {
        public ValueTask StartAsync(CancellationToken cancellation) => context.Frontier.ScheduleAsync(pages);
    }
}
