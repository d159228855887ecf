using System.IO.Compression;

namespace Seine.Tests.Judging;

public sealed class RealPageTests : SiteTest
{
    [Fact]
    public async Task At_most_one_real_page_in_a_hundred_is_taken_for_a_problem()
    {
        List<byte[]> pages =
        [
            .. Directory.GetFiles(TestData.PathOf("segments/pages")).Order().Select(Unpacked),
            .. ArticleSet.Read(TestData.PathOf(ArticleSet.File)).Select(article => article.Html),
        ];
        Web.Fallback = request =>
            int.TryParse(request.Path[1..], out var number) ? Reply.Bytes(pages[number], "text/html") : Reply.NotFound;

        // Each is a seed on a host of its own. None of their links is followed.
        var seeds = pages.Select((_, i) => $"site{i}.test/{i}").ToArray();
        var status = await CrawlAsync(From(seeds) with { Depth = 0, Retries = 0, Follow = _ => false });

        var flagged = Read(
            crawl => crawl.Pages().Where(page => page.Problem is not null).Select(page => $"{page.Url} {page.Error}").ToList());
        TestContext.Current.TestOutputHelper?.WriteLine($"{flagged.Count} of {pages.Count}\n{string.Join('\n', flagged)}");
        Assert.InRange(status.Pages, 570, pages.Count);
        Assert.InRange(flagged.Count, 0, pages.Count / 100);
    }

    private static byte[] Unpacked(string path)
    {
        using var file = File.OpenRead(path);
        using var bytes = new MemoryStream();
        using var source = new GZipStream(file, CompressionMode.Decompress);
        source.CopyTo(bytes);
        return bytes.ToArray();
    }
}
