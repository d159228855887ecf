using System.Text;
using Seine.Parsing;
using Seine.Robots;
using Seine.Sitemaps;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Tests.Parsing;

/// <summary>The parts that work without a crawl, through their public names alone.</summary>
public sealed class PartsTests
{
    private const string Site = "https://a.test";

    [Fact]
    public void A_URL_is_read_as_a_browser_reads_it()
    {
        var page = WebUrl.Parse("HTTPS://Bücher.example:443/a/b#top");

        Assert.Equal("https://xn--bcher-kva.example/c%20d?q", WebUrl.Parse(@"..\c d?q", page).Href);
        Assert.Contains("not an http", Assert.Throws<InputException>(() => WebUrl.Parse("mailto:a@b", page)).Message);
    }

    [Fact]
    public void Robots_rules_answer_for_the_crawler_that_is_named()
    {
        const string Text = "User-agent: *\nDisallow: /\nUser-agent: mybot\nDisallow: /private\nCrawl-delay: 2\nSitemap: /s.xml";
        var (mine, others) = (RobotsRules.Parse(Text, "MyBot/1.0"), RobotsRules.Parse(Text, "Other"));

        Assert.Equal((true, false), (mine.IsAllowed($"{Site}/a"), mine.IsAllowed($"{Site}/private/a")));
        Assert.Equal((false, true), (others.IsAllowed($"{Site}/a"), others.IsAllowed($"{Site}/robots.txt")));
        Assert.Equal((TimeSpan.FromSeconds(2), "/s.xml"), (mine.CrawlDelay, Assert.Single(mine.Sitemaps)));
        Assert.Equal((true, false), (RobotsRules.AllowAll.IsAllowed(Site), RobotsRules.DisallowAll.IsAllowed(Site)));
        Assert.Throws<InputException>(() => mine.IsAllowed("/private"));
    }

    [Fact]
    public void A_sitemap_gives_what_can_be_read_and_throws_if_that_is_nothing()
    {
        var cut = Sitemap.Parse("<urlset><url><loc>/a</loc></url><url><loc>/b"u8.ToArray(), Site);

        Assert.Equal(($"{Site}/a", "it ends before its closing tag"), (Assert.Single(cut.Pages).Url.Href, cut.Problem));
        Assert.Empty(Sitemap.Parse("<urlset></urlset>"u8.ToArray(), Site).Pages);
        Assert.Contains(
            "not a sitemap", Assert.Throws<InvalidDataException>(() => Sitemap.Parse("<html>"u8.ToArray(), Site)).Message);
    }

    [Fact]
    public void A_page_gives_its_text_and_Markdown_after_its_bytes_and_its_thread_are_used_again()
    {
        const string Html = "<meta charset=latin1><title>Tea</title><nav>Home</nav><main><p>Größe <a href=b>two</a>";
        var body = Encoding.Latin1.GetBytes(Html);
        PageContent[] pages = [PageContent.Parse(body, Site, null), PageContent.Parse(Html, Site)];
        Array.Clear(body);
        PageContent.Parse("<p>Another page", Site);

        Assert.All(pages, page => Assert.Equal(
            ("Tea", "Größe two", $"Größe [two]({Site}/b)\n"), (page.Title, page.Text, page.ToMarkdown())));
    }

    [Fact]
    public void A_page_that_cannot_be_read_says_why() => Assert.Contains("levels of nesting", Assert.Throws<InvalidDataException>(
        () => PageContent.Parse(string.Concat(Enumerable.Repeat("<div>", 20_000)), Site)).Message);

    [Fact]
    public void The_pages_of_a_real_archive_give_their_titles()
    {
        using var reader = new WarcReader(TestData.PathOf("warc/warcio/example.warc.gz"));

        Assert.Equal(["Example Domain"], reader.Records().Where(record => record.Type == "response")
            .Select(record => PageContent.Parse(record.Http!.ReadBody(), record.TargetUri!, record.Http.ContentType).Title));
    }
}
