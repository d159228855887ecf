using Seine.Catalog;
using Seine.Duplicates;
using Seine.Tests.Crawling;

namespace Seine.Tests.Duplicates;

public sealed class SimilarPagesTests : CrawlTest
{
    [Fact]
    public async Task The_nearest_of_many_pages_are_found_by_the_scan_and_by_the_index()
    {
        var text = Prose.Of(5_000);
        Web.Fallback = request => Prose.Page(Prose.Of(int.Parse(request.Path[1..], null), 60));
        Web.Add("/robots.txt", Reply.NotFound).Add("/", Prose.Page(text, Enumerable.Range(0, 1_500).Select(page => $"{page}")));
        Web.Add("/1400", Prose.Page(text)).Add("/700", Prose.Page(string.Join(' ', text.Split(' ').Reverse())));
        Web.Add("/1200", Prose.Page(Prose.Edited(text, 3))).Add("/1499", Prose.Page($"{text[..700]} {Prose.Of(5_001, 100)}"));
        Web.Add("/3", Prose.Page(text) with { Status = 404 }).Add("/4", Reply.Redirect("/"));
        await CrawlAsync(From("a.test") with { PerHost = 4 });

        using var crawl = CrawlFolder.Open(Folder);
        var similar = new SimilarPages(crawl);
        var pages = similar.ToUrl(Web.Url("a.test/"), top: 4);

        Assert.Equal(["1400", "700", "1200", "1499"], pages.Select(page => page.Url.Split('/')[^1]));
        Assert.Equal([(1, 1), (1, 0)], pages.Take(2).Select(page => (page.Similarity, page.Jaccard)));
        Assert.Equal(181 / 211.0, pages[2].Jaccard);
        Assert.Equal(pages, similar.ToUrl(Web.Url("a.test/4"), top: 4));
        Assert.Empty(similar.ToText("nothing shared"));
    }
}
