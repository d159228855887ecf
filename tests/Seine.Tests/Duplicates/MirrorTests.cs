using Seine.Crawling;
using Seine.Duplicates;
using Seine.Tests.Crawling;

namespace Seine.Tests.Duplicates;

public sealed class MirrorTests : CrawlTest
{
    private const int Pages = 100;

    [Fact]
    public async Task Mirrors_and_aliases_are_listed_and_hosts_that_share_a_few_pages_are_not()
    {
        AddSite("a.test/", Original, pages: 20);
        AddSite("www.a.test/", Original, pages: 20);
        AddSite("m.ip2.test/pub/a/", page => Prose.Edited(Original(page), 1), pages: 9);
        AddSite("other.test/", page => page < 6 ? Original(page) : Prose.Of(-1 - page - Pages), pages: 20);

        await CrawlAsync(From("m.ip2.test/pub/a/", "www.a.test", "other.test", "a.test"));

        var mirrors = Read(crawl => crawl.Mirrors(Cancellation));
        Assert.Equal(
            [(Host("www.a.test"), Host("a.test"), true, 21, 21, 21), (Host("m.ip2.test"), Host("a.test"), false, 10, 10, 0)],
            mirrors.Select(one => (one.Host, one.Original, one.IsAlias, one.Pages, one.Shared, one.Identical)));
        Assert.All(mirrors[1].Examples,
            pair => Assert.Equal(pair.Original, pair.Url.Replace("m.ip2", "a").Replace("/pub/a", "")));
    }

    [Fact]
    public async Task Mirrors_are_skipped_but_for_what_only_they_have_and_the_original_never_is()
    {
        AddSite("a.test/", Original);
        AddSite("b.test/", Original, pages: Pages + 1);
        AddSite("c.test/pub/", page => Prose.Edited(Original(page), 1));

        await CrawlAsync(Skipping("a.test", "b.test", "c.test/pub/"));

        Assert.Equal(Pages + 1, RequestsTo("a.test"));
        Assert.All(["b.test", "c.test"], host => Assert.InRange(RequestsTo(host), 8, Pages * 2 / 3));
        Assert.Equal("fetched", FateOf($"b.test/{Pages + 1}"));
        var reason = Enumerable.Range(1, Pages).Select(page => Read(crawl => crawl.Explain(Web.Url($"b.test/{page}")).Reason))
            .First(reason => reason.Code == "mirror");
        Assert.Contains(Host("a.test"), reason.Detail);
        Assert.Equal(
            [(Host("b.test"), true), (Host("c.test"), true)],
            Read(crawl => crawl.Mirrors(Cancellation)).Select(mirror => (mirror.Host, mirror.IsSkipped)).Order());

        await CrawlAsync(From("a.test"));
        Assert.Equal(Pages + 2, RequestsTo("b.test"));
    }

    [Fact]
    public async Task Canonical_links_say_which_host_is_the_original()
    {
        AddSite("a.test/", Original, canonical: "b.test/");
        AddSite("b.test/", Original);

        await CrawlAsync(Skipping("a.test", "b.test"));

        Assert.Equal(Pages + 1, RequestsTo("b.test"));
        Assert.InRange(RequestsTo("a.test"), 8, Pages * 2 / 3);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(15)]
    [InlineData(60)]
    public async Task A_host_that_only_begins_like_another_is_fetched_in_full(int shared)
    {
        AddSite("a.test/", Original);
        AddSite("b.test/", page => page <= shared ? Original(page) : Prose.Of(page + Pages));

        await CrawlAsync(Skipping("a.test", "b.test"));

        Assert.Equal(2 * (Pages + 1), Requested.Length);
    }

    [Fact]
    public async Task Hosts_whose_pages_are_all_one_template_are_no_mirrors()
    {
        AddSite("a.test/", page => $"{Original(0)} a{page}", pages: 40);
        AddSite("b.test/", page => $"{Original(0)} b{page}", pages: 40);

        await CrawlAsync(Skipping("a.test", "b.test"));

        Assert.Equal(2 * 41, Requested.Length);
        Assert.Empty(Read(crawl => crawl.Mirrors(Cancellation)));
    }

    [Fact]
    public async Task What_the_original_fails_to_serve_is_fetched_from_the_mirror()
    {
        AddSite("a.test/", Original);
        AddSite("b.test/", Original);
        Web.Add($"a.test/{Pages}", Reply.NotFound);

        await CrawlAsync(Skipping("a.test", "b.test"));

        Assert.Equal(200, PageAt($"b.test/{Pages}").Status);
    }

    private static string Original(int page) => Prose.Of(page);

    private string Host(string name) => $"{name}:{Web.Port}";

    private int RequestsTo(string host) => Requested.Count(page => page.StartsWith(host + "/", StringComparison.Ordinal));

    // The delay keeps the hosts in step.
    private CrawlOptions Skipping(params string[] seeds) =>
        From(seeds) with { Duplicates = new() { SkipMirrors = true }, Delay = TimeSpan.FromMilliseconds(5) };

    private void AddSite(string root, Func<int, string> textOf, int pages = Pages, string? canonical = null)
    {
        Web.Add(root, Prose.Page(textOf(0), Enumerable.Range(1, pages).Select(page => $"{page}")));
        for (var page = 1; page <= pages; page++)
        {
            var reply = Prose.Page(textOf(page));
            var link = $"<{Web.Url($"{canonical ?? root}{page}")}>; rel=canonical";
            Web.Add($"{root}{page}", canonical is null ? reply : reply.With("Link", link));
        }
    }
}
