using System.Globalization;
using Seine.Tests.Crawling;

namespace Seine.Tests.Traps;

public sealed class VariantTests : CrawlTest
{
    private const string NothingNew = "nothing_new";

    private List<string> Paths => [.. Requested.Select(page => page["a.test".Length..])];

    [Theory]
    [InlineData("/wiki/{0}", "/w/index.php?title={0}&action={1}")]
    [InlineData("/?id={0}", "/?id={0}&do={1}")]
    [InlineData("/seite/{0}", "/seite/{0}/{1}")]
    [InlineData("/lesen/{0}", "/{1}/{0}")]
    public async Task The_views_of_a_wiki_are_passed_over_and_every_article_is_kept(string article, string view)
    {
        var wiki = new SimulatedWiki(120, article, view);
        Web.Fallback = wiki.Answer;

        var status = await CrawlAsync(From("a.test/"));

        Assert.Empty(wiki.Articles.Except(Paths));
        Assert.InRange(Paths.Count, 120, 300);
        Assert.InRange(status.Skipped[NothingNew], 250, 1_400);
    }

    [Fact]
    public async Task What_was_passed_over_is_explained_and_is_fetched_when_the_user_asks()
    {
        var wiki = new SimulatedWiki(30, "/wiki/{0}", "/wiki/{0}?do={1}");
        Web.Fallback = wiki.Answer;
        await CrawlAsync(From("a.test/"));

        var reason = Read(crawl => crawl.Explain(Web.Url("a.test" + wiki.Comments.Except(Paths).First())).Reason);
        Assert.Equal(NothingNew, reason.Code);
        Assert.Matches(@"URLs with do=stimmen .*a\.test.*--ignore-traps", reason.Detail);

        var status = await CrawlAsync(From() with { IgnoreTraps = true });
        Assert.Empty(status.Skipped);
        Assert.Equal(1 + (30 * 12), status.Pages);
    }

    [Fact]
    public async Task Suspect_views_wait_until_the_articles_are_in()
    {
        var wiki = new SimulatedWiki(120, "/wiki/{0}", "/wiki/{0}?do={1}");
        Web.Fallback = wiki.Answer;

        await CrawlAsync(From("a.test/"));

        var (before, after) =
            (Paths[..Paths.FindLastIndex(wiki.Articles.Contains)], Paths[Paths.FindLastIndex(wiki.Articles.Contains)..]);
        Assert.InRange(before.Count(path => path.EndsWith("bearbeiten", StringComparison.Ordinal)), 3, 6);
        Assert.Contains(after, path => path.EndsWith("bearbeiten", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_view_that_says_something_new_now_and_then_is_kept()
    {
        var wiki = new SimulatedWiki(120, "/wiki/{0}", "/wiki/{0}?do={1}") { HasComments = number => number % 3 == 0 };
        Web.Fallback = wiki.Answer;

        await CrawlAsync(From("a.test/"));

        Assert.Empty(wiki.Comments.Where((_, number) => number % 3 == 0).Except(Paths));
    }

    [Fact]
    public async Task A_view_that_was_cut_is_taken_up_again_when_it_brings_something()
    {
        // The first nine that are asked for are empty, whichever they are.
        var asked = 0;
        var wiki = new SimulatedWiki(120, "/wiki/{0}", "/wiki/{0}?do={1}") { HasComments = _ => ++asked > 9 };
        Web.Fallback = wiki.Answer;

        await CrawlAsync(From("a.test/"));

        Assert.Empty(wiki.Comments.Except(Paths));
    }

    [Fact]
    public async Task A_crawl_that_is_resumed_many_times_learns_only_once()
    {
        var wiki = new SimulatedWiki(120, "/wiki/{0}", "/w/index.php?title={0}&action={1}");
        Web.Fallback = wiki.Answer;

        for (var pages = 15; pages <= 360; pages += 15)
        {
            await CrawlAsync(From("a.test/") with { MaxPages = pages });
        }

        Assert.Empty(wiki.Articles.Except(Paths));
        Assert.InRange(Paths.Count, 120, 300);
    }

    [Fact]
    public async Task The_sort_links_of_an_admin_table_are_passed_over()
    {
        // A click on a column puts it before the columns that were clicked before, and a second click reverses it.
        Web.Fallback = request =>
        {
            var (path, sorted) = request.Path.Split("?o=") is [var start, var order]
                ? (start, order.Split('.')) : (request.Path, []);
            var columns = Enumerable.Range(1, 5).Select(column => sorted.Where(other => other.TrimStart('-') != $"{column}")
                .Prepend(sorted.FirstOrDefault() == $"{column}" ? $"-{column}" : $"{column}"));
            var random = new Random(string.Concat(sorted).Sum(letter => letter));
            var rows = Enumerable.Range(0, 40).OrderBy(_ => random.Next()).Select(
                row => $"<tr><td><a href='/rows/{row}/?back={string.Join('.', sorted)}'>Row {row}</a><td>{Gibberish.Of(row, 1)}");
            return path == "/"
                ? Reply.Html(
                    $"<table><tr>{string.Concat(columns.Select(by => $"<th><a href='/?o={string.Join('.', by)}'>Sort</a>"))}"
                    + $"{string.Concat(rows)}</table>")
                : path.Split('/') is [_, "rows", var id, _] ? Reply.Html($"<title>Change row {id}</title><p>Name:</p>")
                : Reply.NotFound;
        };

        var status = await CrawlAsync(From("a.test/") with { MaxPages = 1_000 });

        Assert.All(Enumerable.Range(0, 40),
            row => Assert.Contains(Paths, path => path.StartsWith($"/rows/{row}/", StringComparison.Ordinal)));
        Assert.InRange(Paths.Count, 41, 200);
        Assert.Contains(NothingNew, status.Skipped.Keys);
    }

    [Fact]
    public async Task Every_product_of_a_shop_with_sort_orders_and_filters_takes_under_400_requests()
    {
        var shop = new SimulatedShop(60);
        Web.Fallback = shop.Answer;

        await CrawlAsync(From("a.test/"));

        Assert.Empty(shop.Products.Except(Paths));
        Assert.InRange(Web.Requests.Count, 60, 399);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("sort", 0)]
    [InlineData("sort", 150)]
    [InlineData("brand", 0)]
    [InlineData("sort brand", 0)]
    public async Task Paging_that_brings_new_items_is_never_cut(string onlyWith, int pinned)
    {
        var needed = onlyWith.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var shop = new SimulatedShop(400)
        {
            Pinned = pinned,
            Pages = query => query.Keys.Except(["page"]).Order().SequenceEqual(needed.Order()),
        };
        Web.Fallback = shop.Answer;

        var status = await CrawlAsync(From("a.test/"));

        Assert.Empty(shop.Products.Except(Paths));
        Assert.Contains(NothingNew, status.Skipped.Keys);
    }

    [Theory]
    [InlineData("/list/{0}?page={1}")]
    [InlineData("/?list={0}&page={1}")]
    [InlineData("/list/{0}/page/{1}")]
    public async Task Paging_is_followed_through_many_listings_of_known_items(string address)
    {
        string[] lists = [.. Enumerable.Range(0, 20).Select(number => $"tag{(char)('a' + number)}")];
        string Link(string list, int page) => string.Format(CultureInfo.InvariantCulture, address, list, page);
        string[] known = [.. Enumerable.Range(0, 5).Select(item => $"/item/{item}")];
        Web.Add("a.test/", Reply.Links([.. known, .. lists.Select(list => Link(list, 1))]));
        Web.Fallback = request => Prose.Page(request.Path);
        foreach (var (list, page) in lists.SelectMany(list => Enumerable.Range(1, 6), (list, page) => (list, page)))
        {
            string[] onward = page < 6 ? [Link(list, page + 1)] : list == lists[^1] ? ["/item/last"] : [];
            Web.Add("a.test" + Link(list, page), Prose.Page("Our items", [.. known, .. onward]));
        }

        await CrawlAsync(From("a.test/"));

        Assert.Contains("/item/last", Paths);
    }

    [Fact]
    public async Task The_later_pages_of_threads_are_new_text_even_if_they_are_not_to_be_indexed()
    {
        Web.Add("a.test/", Reply.Links(Enumerable.Range(0, 40).Select(thread => $"/thread?t={thread}")));
        foreach (var (thread, page) in Enumerable.Range(0, 120).Select(number => (number / 3, number % 3)))
        {
            Web.Add(
                $"a.test/thread?t={thread}{(page > 0 ? $"&start={page * 10}" : "")}",
                $"<title>Thread {thread}</title>{(page > 0 ? "<meta name=robots content=noindex>" : "")}"
                + $"<p>{Gibberish.Of(thread * 3 + page, 4)}"
                + $"</p><a href='?t={thread}&start=10'></a><a href='?t={thread}&start=20'></a>");
        }

        Assert.Equal(121, (await CrawlAsync(From("a.test/"))).Pages);
    }

    [Theory]
    [InlineData("/?p={0}", "Net")]
    [InlineData("/?title=net{0}", "Net")]
    [InlineData("/?cat={1}&id={0}", "Net")]
    [InlineData("/?cat={1}&id={2}", "Net {0}")]
    [InlineData("/?view=item&id={0}", "Net {0}")]
    [InlineData("/shelf/{1}/item/{2}", "Net")]
    [InlineData("/{3}/{4}", "Net")]
    [InlineData("/?city={3}&day={4}", "Weather")]
    public async Task Many_similar_but_distinct_pages_are_all_kept(string address, string title)
    {
        string Fill(string format, int n) => string.Format(
            CultureInfo.InvariantCulture, format, n, n / 20, n % 20, $"city{(char)('a' + (n / 20))}",
                $"day{(char)('a' + (n % 20))}");
        Web.Add("a.test/", Reply.Links(Enumerable.Range(0, 15).Select(row => Fill(address, row * 20))));
        foreach (var n in Enumerable.Range(0, 300))
        {
            Web.Add(
                "a.test" + Fill(address, n),
                $"<title>{Fill(title, n)}</title><p>{Gibberish.Of(1, 20)}</p><p>It weighs {1_000 + n} grams.</p>"
                + $"<a href='{Fill(address, (n + 1) % 300)}'></a>");
        }

        var status = await CrawlAsync(From("a.test/"));

        Assert.Empty(status.Skipped);
        Assert.Equal(301, status.Pages);
    }

    [Fact]
    public async Task Posts_are_kept_where_the_listing_shows_them_whole()
    {
        var posts =
            Enumerable.Range(1, 60).Select(post => (Link: $"/?p={post}", Text: $"<p>{Gibberish.Of(post, 3)}</p>")).ToList();
        Web.Add("a.test/", $"<title>Blog</title>{string.Concat(posts.Select(post => $"{post.Text}<a href='{post.Link}'></a>"))}");
        posts.ForEach(post => Web.Add("a.test" + post.Link, $"<title>Blog</title>{post.Text}"));

        Assert.Equal(61, (await CrawlAsync(From("a.test/"))).Pages);
    }

    [Fact]
    public async Task Many_barren_views_do_not_each_get_a_full_trial()
    {
        string[] views = [.. Enumerable.Range(0, 25).Select(view => $"view{(char)('a' + view)}")];
        string[] articles = [.. Enumerable.Range(0, 15).Select(article => $"/wiki/name{(char)('a' + article)}")];
        Web.Add("a.test/", Reply.Links(articles));
        foreach (var (number, article) in articles.Index())
        {
            var links = string.Concat(views.Select(view => $"<a href='{article}?do={view}'></a>"));
            Web.Add("a.test" + article, $"<title>Article {number}</title><p>{Gibberish.Of(number, 5)}</p>{links}");
            Array.ForEach(views, view => Web.Add($"a.test{article}?do={view}", $"<title>{view}</title><p>Please log in.</p>"));
        }

        await CrawlAsync(From("a.test/"));

        Assert.Empty(articles.Except(Paths));
        Assert.InRange(Paths.Count(path => path.Contains("?do=")), views.Length, views.Length * 7);
    }

    [Fact]
    public async Task Stored_files_behind_a_view_are_kept()
    {
        Web.Add("a.test/", Reply.Links(Enumerable.Range(0, 40).Select(paper => $"/paper/{paper}")));
        foreach (var paper in Enumerable.Range(0, 40))
        {
            Web.Add($"a.test/paper/{paper}", Prose.Page(Prose.Of(paper), $"/paper/{paper}?do=download"))
                .Add($"a.test/paper/{paper}?do=download", Reply.Bytes(BitConverter.GetBytes(paper), "application/zip"));
        }

        Assert.Equal(81, (await CrawlAsync(From("a.test/"))).Pages);
    }
}
