using System.Diagnostics;
using Seine.Catalog;
using Seine.Crawling;

namespace Seine.Hosting.Tests;

public sealed class KillTests : IDisposable
{
    private readonly TempFolder scratch = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_scraper_killed_20_times_prints_every_item_and_stores_each_once()
    {
        using var shop = new Shop(Shop.Endless) { Latency = TimeSpan.FromMilliseconds(2) };

        var printed = await RunAcrossKillsAsync("ScrapeShop", shop, kills: 20);

        using var crawl = CrawlFolder.Open(scratch["crawl"]);
        Assert.Equal(ProductLines(shop), Delivered(printed));
        Assert.Equal(shop.Products, crawl.Items<Product>().Select(row => row.Item));
        Assert.Empty(crawl.Verify(cancellation: Cancellation).Problems);
        Assert.True(shop.PagesServed > shop.Pages, "No kill caught a page between its request and its commit.");
    }

    [Fact]
    public async Task A_loop_over_pages_gets_every_page_across_kills()
    {
        using var shop = new Shop(Shop.Endless) { Latency = TimeSpan.FromMilliseconds(2) };

        var printed = await RunAcrossKillsAsync("Analyser", shop, kills: 4);

        Assert.Equal(PageLines(shop), Delivered(printed));
    }

    /// <summary>A random kill seldom falls between a commit and its delivery. This one always does.</summary>
    [Theory]
    [InlineData("ScrapeShop")]
    [InlineData("Analyser")]
    public async Task What_was_stored_and_not_yet_printed_at_a_kill_is_printed_by_the_next_run(string sample)
    {
        using var shop = new Shop(pages: 5);
        using var stuck = new SampleProcess(sample, [shop.Url, scratch["crawl"]], blocksOutput: true);
        await stuck.UntilAsync(() => shop.PagesServed == 5);
        using (var crawl = CrawlFolder.Open(scratch["crawl"]))
        {
            await stuck.UntilAsync(() => crawl.Status().Pages == 5);
        }

        // Long enough for two saves of deliveries, had any been counted.
        await Task.Delay(TimeSpan.FromSeconds(1), Cancellation);
        await stuck.KillAsync();
        var next = await SampleProcess.RunAsync(sample, shop.Url, scratch["crawl"]);

        Assert.Equal(sample == "Analyser" ? PageLines(shop) : ProductLines(shop), Delivered(next.Succeeded().Lines));
        Assert.Equal(5, shop.PagesServed);
    }

    [Fact]
    public async Task A_crawl_with_no_folder_leaves_nothing_behind_when_it_is_killed_or_ends()
    {
        void Confine(ProcessStartInfo start)
        {
            start.WorkingDirectory = start.Environment["TMPDIR"] = start.Environment["HOME"] = scratch.Path;
            start.Environment.Remove("SQLITE_TMPDIR");

            // The runtime's diagnostics pipes would outlast a kill.
            start.Environment["DOTNET_EnableDiagnostics"] = "0";
        }

        using Shop large = new(Shop.Endless) { Words = 20_000 }, small = new(pages: 2);
        using var killed = new SampleProcess("ScrapeShop", [large.Url], Confine);

        // Only a crawl that has outgrown its cache has a file to leave.
        await killed.UntilAsync(() => killed.Lines.Length > 0 && HasFileOpenIn(killed.Id, scratch.Path));
        await killed.KillAsync();
        using var ended = new SampleProcess("ScrapeShop", [small.Url], Confine);

        Assert.Equal(8, (await ended.EndAsync()).Succeeded().Lines.Length);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Path));
    }

    private static IEnumerable<string> ProductLines(Shop shop) => shop.Products.Select(product => $"{product}").Order();

    private static IEnumerable<string> PageLines(Shop shop) =>
        Enumerable.Range(0, shop.Pages).Select(page => $"200 {shop.UrlOf(page)}").Order();

    private static IEnumerable<string> Delivered(IEnumerable<string> lines) =>
        lines.Where(line => !line.StartsWith("No alt", StringComparison.Ordinal)).Order();

    private static bool HasFileOpenIn(int process, string folder) => Directory.GetFiles($"/proc/{process}/fd")
        .Any(descriptor => new FileInfo(descriptor).LinkTarget?.StartsWith(folder + "/", StringComparison.Ordinal) == true);

    /// <summary>
    /// Returns the distinct lines that the runs printed, with those of a last run that is left to finish. The shop has no last
    /// page until the kills are over, so each kill meets a crawl with work left.
    /// </summary>
    private async Task<HashSet<string>> RunAcrossKillsAsync(string sample, Shop shop, int kills)
    {
        var seed = Random.Shared.Next();
        TestContext.Current.TestOutputHelper?.WriteLine($"The kills are timed by the seed {seed}.");
        var (random, printed) = (new Random(seed), new HashSet<string>());
        for (var kill = 0; kill < kills; kill++)
        {
            // Each run gets as far as fetching pages. Every other one also commits and delivers some of them.
            var (served, mustDeliver) = (shop.PagesServed, kill % 2 == 0);
            using var run = new SampleProcess(sample, [shop.Url, scratch["crawl"]]);
            await run.UntilAsync(() => shop.PagesServed > served + 1);
            var early = run.Lines.Length;
            await run.UntilAsync(() => !mustDeliver || !printed.IsSupersetOf(run.Lines[early..]));
            await Task.Delay(random.Next(mustDeliver ? 50 : 550), Cancellation);
            await run.KillAsync();
            printed.UnionWith(run.Lines);
        }

        shop.End();
        printed.UnionWith((await SampleProcess.RunAsync(sample, shop.Url, scratch["crawl"])).Succeeded().Lines);
        TestContext.Current.TestOutputHelper?.WriteLine($"{shop.Pages} pages took {shop.PagesServed} requests.");
        return printed;
    }
}
