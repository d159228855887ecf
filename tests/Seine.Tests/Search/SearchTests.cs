using Seine.Catalog;
using Seine.Search;
using Seine.Storage;
using Seine.Tests.Crawling;

namespace Seine.Tests.Search;

public sealed class SearchTests : CrawlTest
{
    private const string Nets =
        "<title>Nets | The loft</title><p>A drift net hangs near the surface, and catches herring at night.";

    private static readonly string[] Paths = ["nets", "nets/copy", "zh", "ja", "hidden", "missing"];

    public SearchTests() => Web
        .Add("a.test/", string.Concat(Paths.Select(path => $"<a href=/{path}></a>")))
        .Add("a.test/nets", Nets).Add("a.test/nets/copy", Nets)
        .Add("a.test/zh", "<p>渔民在夜里撒网捕鱼。").Add("a.test/ja", "<p>漁師は夜にニシンを捕ります。Café")
        .Add("a.test/hidden", "<meta name=robots content=noindex><p>Secret herring.")
        .Add("www.b.test/", "<title>Market</title><p>Net prices drift: herring, nets, nets.");

    [Theory]
    [InlineData("herring", "a.test/nets www.b.test/")]
    [InlineData("\"drift net\"", "a.test/nets")]
    [InlineData("catching HERRINGS", "a.test/nets")]
    [InlineData("herring -night", "www.b.test/")]
    [InlineData("surf* OR prices", "a.test/nets www.b.test/")]
    [InlineData("herring site:b.test", "www.b.test/")]
    [InlineData("撒网", "a.test/zh")]
    [InlineData("网撒", "")]
    [InlineData("ﾆｼﾝ cafe", "a.test/ja")]
    [InlineData("secret", "")]
    [InlineData("found", "")]
    public async Task A_query_finds_its_pages_once_for_each_duplicate_group(string query, string pages)
    {
        await CrawlAsync(From("a.test/", "www.b.test/"));
        Assert.Equal(pages.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(page => Web.Url(page)),
            Search(query).Select(hit => hit.Url).Order());
    }

    [Fact]
    public async Task The_page_named_by_the_query_is_first_and_its_snippet_marks_the_words()
    {
        await CrawlAsync(From("a.test/", "www.b.test/"));
        var (nets, chinese) = (Search("nets site:a.test site:b.test")[0], Search("撒网")[0]);
        Assert.Equal((Web.Url("a.test/nets"), "net"), (nets.Url, nets.Snippet[nets.Highlights[0]]));
        Assert.Equal(("渔民在夜里撒网捕鱼。", "撒网"), (chinese.Snippet, chinese.Snippet[chinese.Highlights[0]]));
    }

    [Fact]
    public async Task The_index_follows_the_catalog_forwards_and_back()
    {
        await CrawlAsync(From("a.test/"));
        Assert.Empty(Search("market"));
        File.Copy(Path.Combine(Folder, "crawl.db"), Scratch["old.db"]);

        await CrawlAsync(From("www.b.test/"));
        Assert.Single(Search("market"));

        File.Copy(Scratch["old.db"], Path.Combine(Folder, "crawl.db"), overwrite: true);
        Assert.Equal((0, 1), (Search("market").Count, Search("herring").Count));
    }

    [Fact]
    public async Task An_indexer_that_another_overtakes_does_not_start_again()
    {
        await CrawlAsync(From("a.test/"));
        using var crawl = CrawlFolder.Open(Folder);
        using var index = new SearchIndex(crawl);
        index.CatchUp(
            _ =>
            {
                CrawlAsync(From("www.b.test/")).Wait(Cancellation);
                Assert.Single(Search("market"));
            },
            Cancellation);

        Assert.Single(index.Search("market"));
    }

    [Fact]
    public async Task The_pages_that_are_about_a_word_come_first_however_many_before_them_mention_it()
    {
        Web.Fallback = request => Prose.Page($"Sprat {Prose.Of(int.Parse(request.Path[1..], null), 30)}");
        Web.Add("c.test/robots.txt", Reply.NotFound).Add("c.test/", Reply.Links(Enumerable.Range(0, 1_200).Select(i => $"/{i}")))
            .Add("c.test/1190", "<title>Sprat | Fish</title><p>A small silver thing.")
            .Add("c.test/1180", "<p>A sprat is cheap, sprat is oily, and smoked sprat keeps.");
        await CrawlAsync(From("c.test/") with { PerHost = 4 });

        Assert.Equal([Web.Url("c.test/1190"), Web.Url("c.test/1180")], Search("sprat", take: 2).Select(hit => hit.Url));
        Assert.Equal(Web.Url("c.test/1180"), Search("sprat -silver")[0].Url);
        using var index = Database.OpenToRead(Path.Combine(Folder, "search.db"), Indexer.Schema);
        var (weighed, tooCommon) = (Order(mostPagesOfTerm: 2_000), Order(mostPagesOfTerm: 100));
        Assert.Equal(1_200, weighed.Distinct().Count());
        Assert.Equal(weighed[..2], tooCommon[..2]);

        long[] Order(int mostPagesOfTerm) =>
            [.. new Ranking(index, new SearchQuery("sprat", null), mostPagesOfTerm).Hits().Select(hit => hit.UrlId)];
    }

    [Fact]
    public async Task No_query_is_a_syntax_error()
    {
        await CrawlAsync(From("www.b.test/"));
        string[] pieces = ["\"", "(", ")", "*", "-", " ", " ", "OR", "AND", "NOT", "NEAR", ":", "^", "{", "'", "\0", "\uD800",
            "网", "net", "site:", "+", "\u0301"];
        var random = new Random(1);
        Assert.True(Read(crawl =>
        {
            using var index = new SearchIndex(crawl);
            index.CatchUp(cancellation: Cancellation);
            Assert.All(Enumerable.Range(0, 1_000),
                i => Assert.InRange(index.Search(string.Concat(random.GetItems(pieces, i % 12))).Count, 0, 1));
            return index.Search("net) (\"").Count == 1;
        }));
    }

    private IReadOnlyList<SearchHit> Search(string query, int take = 10) => Read(crawl =>
    {
        using var index = new SearchIndex(crawl);
        index.CatchUp(cancellation: Cancellation);
        return index.Search(query, take: take);
    });
}
