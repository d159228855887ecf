using Seine.Focus;
using Seine.Tests.Crawling;

namespace Seine.Tests.Focus;

public sealed class OrderTests : CrawlTest
{
    public OrderTests() => Web
        .Add("a.test/", Reply.Links("/a", "/b", "/c"))
        .Add("a.test/a", Reply.Links("/x", "/y", "/z", "/c"))
        .Add("a.test/c", Reply.Links("/only"))
        .Add("a.test/x", Reply.Links("/deep"));

    [Theory]
    [InlineData(CrawlOrder.Breadth, "/ /a /b /c /x /y /z /only /deep")]
    [InlineData(CrawlOrder.Depth, "/ /a /c /only /x /deep /y /z /b")]
    [InlineData(CrawlOrder.Backlinks, "/ /a /c /b /x /y /z /only /deep")]
    [InlineData(CrawlOrder.PageRank, "/ /a /c /only /b /x /deep /y /z")]
    public async Task Each_order_goes_its_own_way(CrawlOrder order, string paths)
    {
        await CrawlAsync(From("a.test/") with { Order = order });
        Assert.Equal(paths, string.Join(' ', Requested).Replace("a.test", ""));
    }

    [Fact]
    public async Task An_order_goes_on_after_a_resume_and_explain_gives_the_score()
    {
        var options = From("a.test/") with { Order = CrawlOrder.Backlinks };
        await CrawlAsync(options with { MaxPages = 2 });
        await CrawlAsync(options with { MaxPages = 3 });

        Assert.Equal("a.test/c", Requested[^1]);
        Assert.Equal(2, Read(crawl => crawl.Explain(Web.Url("a.test/c")).Score?.Value));
    }

    [Fact]
    public async Task Exact_ranks_solve_the_equations()
    {
        Web.Add("b.test/", Reply.Links("/1", "/2", "/")).Add("b.test/1", Reply.Links("/2")).Add("b.test/2", Reply.Links("/"));
        await CrawlAsync(From("b.test/"));

        var ranks = Read(crawl => crawl.Ranks(Cancellation).ToList());

        // The solution of r0 = 0.05 + 0.85 r2, r1 = 0.05 + 0.425 r0 and r2 = 0.05 + 0.425 r0 + 0.85 r1.
        Assert.Equal([(0.3974, 2), (0.3878, 1), (0.2148, 1)], ranks.Select(page => (Math.Round(page.Rank, 4), page.Inlinks)));
        Assert.Equal(Web.Url("b.test/2"), ranks[0].Url);
    }

    [Fact]
    public void A_priority_carries_its_score_and_its_off_topic_hops()
    {
        Assert.All(
            Enumerable.Range(0, 16),
            hops => Assert.Equal(hops, LinkPriority.OffTopicHopsIn(LinkPriority.OfTopic(hops * 0.3 - 2, hops))));
        Assert.True(LinkPriority.OfTopic(0.501, 9) > LinkPriority.OfTopic(0.5, 0));
        Assert.Equal(7.5, LinkPriority.AmountIn(LinkPriority.OfAmount(7.5)), precision: 9);
    }
}
