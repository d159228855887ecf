using System.Formats.Tar;
using System.Globalization;
using System.Text;
using Seine.Sitemaps;
using Seine.Urls;

namespace Seine.Tests.Sitemaps;

public sealed class SitemapReaderTests
{
    private const string Sound = """
        <?xml version="1.0"?><!-- <url><loc>https://a.test/old</loc></url> -->
        <urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
        <url><image:image><image:loc>https://a.test/i.png</image:loc></image:image><loc>https://a.test/1?a&amp;b</loc>
        <lastmod>2024-03-01T12:00+02:00</lastmod><changefreq>Weekly</changefreq></url>
        <url><loc> <![CDATA[https://a.test/ü]]> </loc></url>
        </urlset>
        """;

    private static readonly WebUrl Source = WebUrl.Parse("https://a.test/maps/sitemap.xml");

    [Fact]
    public void Every_sample_of_crawler_commons_gives_all_its_entries()
    {
        var expected = new Dictionary<string, (int Pages, int Sitemaps)>
        {
            ["atom.xml"] = (1, 0),
            ["feed.rss"] = (4, 0),
            ["hebdenbridgetimes-articles-sitemap.xml"] = (74, 0),
            ["pagemaps-sitemap.xml"] = (2, 0),
            ["shinpaideshou-news-sitemap.xml"] = (3, 0),
            ["sitemap-images.xml"] = (1, 0),
            ["sitemap-links.xml"] = (3, 0),
            ["sitemap-mobile.xml"] = (3, 0),
            ["sitemap-news.xml"] = (2, 0),
            ["sitemap-videos-tvshow.xml"] = (1, 0),
            ["sitemap-videos.xml"] = (3, 0),
            ["sitemap-with-bom.txt"] = (2, 0),
            ["sitemap.badns.xml"] = (2, 0),
            ["sitemap.index.xml"] = (0, 15),
            ["sitemap.ns.xml"] = (2, 0),
            ["sitemap.txt"] = (2, 0),
            ["sitemap.txt.gz"] = (5, 0),
            ["xmlRss_pubDate.xml"] = (7, 0),
            ["xmlSitemap.gz"] = (5, 0),
        };
        var actual = new Dictionary<string, (int Pages, int Sitemaps)>();
        var archive = Gzip.Unpack(File.ReadAllBytes(TestData.PathOf("robots/crawler-commons-samples.tar.gz")));
        using var tar = new TarReader(new MemoryStream(archive));
        while (tar.GetNextEntry() is { } file)
        {
            if (file.DataStream is { } content && !file.Name.StartsWith("robots/", StringComparison.Ordinal))
            {
                var body = new byte[file.Length];
                content.ReadExactly(body);
                var sitemap = SitemapReader.Read(body, Source);
                Assert.Null(sitemap.Problem);
                actual[Path.GetFileName(file.Name)] = (sitemap.Pages.Count, sitemap.Sitemaps.Count);
            }
        }

        Assert.Equal(expected.OrderBy(pair => pair.Key), actual.OrderBy(pair => pair.Key));
        Assert.Equal(19, actual.Count);
    }

    [Fact]
    public void A_sitemap_reads_the_same_plain_gzipped_gzipped_twice_and_in_utf16()
    {
        var plain = Encoding.UTF8.GetBytes(Sound);
        SitemapEntry[] expected =
        [
            new(WebUrl.Parse("https://a.test/1?a&b"), new(2024, 3, 1, 10, 0, 0, TimeSpan.Zero), TimeSpan.FromDays(7)),
            new(WebUrl.Parse("https://a.test/%C3%BC"), null, null),
        ];
        byte[][] bodies =
            [plain, Gzip.Pack(plain), Gzip.Pack(Gzip.Pack(plain)), Encoding.Unicode.GetBytes(Sound),
                Encoding.Latin1.GetBytes(Sound)];

        Assert.All(bodies, body => Assert.Equal(expected, SitemapReader.Read(body, Source).Pages));
    }

    [Theory]
    [InlineData("\n<br /><b>Warning</b>: x\n<?xml ?><URLSET><url><Loc>/1?a=1&copy=2</Loc></url></URLSET>", "/1?a=1&copy=2", null)]
    [InlineData("<urlset><url><loc>1</loc><url><loc>/2</loc></url><url><loc>/2</loc></url></urlset>", "/maps/1 /2", null)]
    [InlineData("<urlset><url><image xmlns='i'><loc>/i</loc></image><loc>/1</loc></url></urlset>", "/1", null)]
    [InlineData("<urlset/>", "", null)]
    [InlineData("<urlset><url><loc>/1</loc></url><url><loc>/2-cut-he", "/1", "closing tag")]
    [InlineData("<urlset><url><loc>http://[</loc></url><url><loc>/1</loc></url></urlset>", "/1", "1 of its entries")]
    [InlineData("<!DOCTYPE x [<!ENTITY a 'b'><!ENTITY c '&a;&a;'>]><urlset><url><loc>/&c;</loc></url></urlset>", "/&c;", null)]
    [InlineData("<rss><image><url>/i</url></image><item><guid>7</guid></item><item><link>/1</link></item></rss>", "/1", null)]
    [InlineData("<feed><link href='/'/><entry><link rel='edit' href='/e'/><link href = '/1'/></entry></feed>", "/1", null)]
    [InlineData("<rdf:RDF><items><rdf:li/></items><item rdf:about='x'><link>/1</link></item></rdf:RDF>", "/1", null)]
    [InlineData("# pages\r\nhttps://a.test/1?a&amp;b\r\n\r\n HTTPS://a.test/2", "/1?a&amp;b /2", null)]
    [InlineData("<!doctype html><html><p>\nhttps://a.test/1\n</html>", "", "not a sitemap")]
    public void What_can_be_read_is_listed_and_the_rest_is_explained(string text, string targets, string? problem)
    {
        var sitemap = Read(text);

        Assert.Equal(targets, string.Join(' ', sitemap.Pages.Select(page => page.Url.PathAndQuery)));
        Assert.Equal(problem is null, sitemap.Problem is null);
        Assert.Contains(problem ?? "", sitemap.Problem ?? "");
    }

    [Theory]
    [InlineData("2005", "2005-01-01 00:00")]
    [InlineData("2005-07", "2005-07-01 00:00")]
    [InlineData("2005-07-16T19:20:30.45+0100", "2005-07-16 18:20")]
    [InlineData("2005-07-16 19:20:30 UTC", "2005-07-16 19:20")]
    [InlineData("Mon, 05 Jan 17 13:34:52 +0100", "2017-01-05 12:34")]
    [InlineData("5 Jan 2017 13:34 PDT", "2017-01-05 20:34")]
    [InlineData("Thu, 05 Jan 2017 13:34:50 GMT", "2017-01-05 13:34")]
    [InlineData("12:30", null)]
    [InlineData("0000-00-00", null)]
    public void Dates_are_read_as_sitemaps_and_feeds_write_them(string text, string? utc) =>
        Assert.Equal(utc, SitemapDates.Parse(text)?.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture));

    [Fact]
    public void A_gzip_bomb_is_read_only_up_to_the_limit()
    {
        var spaces = Gzip.Pack(Encoding.ASCII.GetBytes(new string(' ', 10_000_000)));
        byte[] bomb = [.. Gzip.Pack("<urlset><url><loc>/1</loc></url>"u8), .. Enumerable.Repeat(spaces, 1000).SelectMany(b => b)];

        var sitemap = SitemapReader.Read(Gzip.Pack(bomb), Source);

        Assert.Equal((1, "only its first 50 MiB were read"), (sitemap.Pages.Count, sitemap.Problem));
    }

    [Fact]
    public void Entries_past_the_limit_are_left_out()
    {
        var sitemap =
            Read(string.Join('\n', Enumerable.Range(0, SitemapReader.MaxEntries + 5).Select(n => $"http://a.test/{n}")));

        Assert.Equal(
            (SitemapReader.MaxEntries, "only its first 250000 entries were read"), (sitemap.Pages.Count, sitemap.Problem));
    }

    [Fact]
    public void Any_damage_to_a_sitemap_is_survived()
    {
        var feed =
            "<feed><entry><link rel='alternate' href=\"/1\"/><published>Thu, 05 Jan 17 13:34 EST</published></entry></feed>"u8;
        byte[][] sound = [Encoding.UTF8.GetBytes(Sound), Gzip.Pack(Encoding.UTF8.GetBytes(Sound)), feed.ToArray()];

        var counts = sound.SelectMany(body => Damage.Of(body, 4_000))
            .Select(body => SitemapReader.Read(body, Source).Pages.Count)
            .ToList();

        Assert.All(counts, count => Assert.InRange(count, 0, 4));
        Assert.InRange(counts.Count(count => count > 0), 3_000, 11_000);
    }

    private static Sitemap Read(string text) => SitemapReader.Read(Encoding.UTF8.GetBytes(text), Source);
}
