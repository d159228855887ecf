using System.Net.Http.Json;
using System.Text.Json;
using Seine.Crawling;

namespace Seine.Hosting.Tests;

public sealed class SampleTests : IDisposable
{
    private readonly Shop shop = new(pages: 3);
    private readonly TempFolder scratch = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        shop.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task The_scraper_prints_each_row_and_reports_a_page_that_it_could_not_read()
    {
        shop.Web.Add("/shop/2.html", Reply.NotFound);

        var run = await SampleProcess.RunAsync("ScrapeShop", shop.Url);

        Assert.Equal(shop.Products[..8].Select(product => $"{product}"), run.Lines);
        Assert.Equal((1, "1 of the pages could not be read."), (run.ExitCode, run.Errors));
    }

    [Fact]
    public async Task The_analyser_keeps_its_results_for_a_later_run()
    {
        var finding = $"No alt text for http://127.0.0.1:{shop.Web.Port}/1.png on {shop.UrlOf(1)}";

        var first = await SampleProcess.RunAsync("Analyser", shop.Url, scratch["crawl"]);
        var second = await SampleProcess.RunAsync("Analyser", shop.Url, scratch["crawl"]);

        Assert.Equal([$"200 {shop.UrlOf(0)}", $"200 {shop.UrlOf(1)}", $"200 {shop.UrlOf(2)}", finding], first.Succeeded().Lines);
        Assert.Equal([finding], second.Succeeded().Lines);
    }

    [Fact]
    public async Task The_web_app_serves_what_it_crawls_and_stops_cleanly()
    {
        const string Listening = "Now listening on: ";
        using var app = new SampleProcess(
            "WebApp", ["--shop", shop.Url, "--folder", scratch["crawl"], "--urls", "http://127.0.0.1:0"]);
        string? Address() => Array.Find(app.Lines, line => line.Contains(Listening))?.Split(Listening)[1];
        await app.UntilAsync(() => Address() is not null);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Address()!) };

        JsonElement crawl = default;
        await Eventually.HoldsAsync(async () =>
        {
            crawl = await client.GetFromJsonAsync<JsonElement>("/crawl", Cancellation);
            return crawl.GetProperty("state").GetString() == "Waiting";
        });

        Assert.Equal(3, crawl.GetProperty("status").GetProperty("pages").GetInt32());
        Assert.Equal(shop.Products, await client.GetFromJsonAsync<Product[]>("/products", Cancellation));
        Assert.Equal(
            shop.Products.Select(product => $"Seen {product}"),
            (await app.TerminateAsync()).Succeeded().Lines.Where(line => line.StartsWith("Seen ", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task The_WARC_reader_lists_a_crawls_responses_and_reports_damage()
    {
        await Crawler.RunAsync(new() { Seeds = [shop.Url], Folder = scratch["crawl"] }, Cancellation);
        var warc = Assert.Single(Directory.GetFiles(scratch["crawl/warc"]));
        File.WriteAllBytes(scratch["cut.warc.gz"], File.ReadAllBytes(warc)[..^40]);

        var whole = await SampleProcess.RunAsync("ReadWarc", warc);
        var cut = await SampleProcess.RunAsync("ReadWarc", scratch["cut.warc.gz"]);

        var pages = Enumerable.Range(0, 3).Select(page => $"200 {shop.UrlOf(page)} Page {page}");
        Assert.Equal([$"404 http://127.0.0.1:{shop.Web.Port}/robots.txt", .. pages], whole.Succeeded().Lines);
        Assert.Equal((1, whole.Lines[1]), (cut.ExitCode, cut.Lines[1]));
        Assert.StartsWith(scratch["cut.warc.gz"], cut.Errors);
    }
}
