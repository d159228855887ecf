using System.Text.Json;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Merging;

namespace Seine.Tests.Scraping;

public sealed class ItemTests : ShopTest
{
    [Fact]
    public async Task Rows_become_typed_items_that_are_yielded_and_stored()
    {
        Assert.Equal(Products, await Crawler.ScrapeAsync<Product>(Shop, Cancellation).ToArrayAsync(Cancellation));
        Assert.Equal(Products, Stored());
        Assert.Empty(await Crawler.ScrapeAsync<Product>(Shop, Cancellation).ToArrayAsync(Cancellation));
        Assert.Equal(
            Products[4..8], Read(crawl => crawl.Items<Product>(PageAt("a.test/shop/1.html")).Select(row => row.Item).ToArray()));
    }

    [Fact]
    public async Task A_crawl_with_no_folder_yields_its_items_and_its_status()
    {
        CrawlStatus? status = null;
        var options =
            new CrawlOptions { Seeds = Shop.Seeds, Fetch = Shop.Fetch, OnPage = EmitProducts, OnEnd = end => status = end };

        Assert.Equal(Products, await Crawler.ScrapeAsync<Product>(options, Cancellation).ToArrayAsync(Cancellation));
        Assert.Equal((5, 0, CrawlEnding.Finished), (status!.Pages, status.ArchiveBytes, status.LastRun?.Ending));
        Assert.Equal(5, (await CrawlAsync(options)).Pages);
        Assert.False(File.Exists("crawl.db"));
    }

    [Fact]
    public async Task A_loop_that_always_leaves_at_once_still_meets_every_item()
    {
        await CrawlAsync(Shop);
        List<Product> met = [];
        foreach (var _ in Products)
        {
            met.Add(await Crawler.ScrapeAsync<Product>(Shop, Cancellation).FirstAsync(Cancellation));
        }

        Assert.Equal(Products, met);
    }

    [Fact]
    public async Task A_recrawl_replaces_the_items_of_a_page_that_changed_or_went()
    {
        await Crawler.ScrapeAsync<Product>(Shop, Cancellation).CountAsync(Cancellation);
        Web.Add("a.test/shop/3.html", "<p class=product><h2>Outside</h2><li class=product><h2>New</h2>")
            .Add("a.test/shop/4.html", Reply.NotFound);

        await Recrawler.RunAsync(Shop, RecrawlMode.All, Cancellation);

        Product[] fresh = [new(null, null), new("New", null)];
        Assert.Equal([.. Products[..12], .. fresh], Stored());
        Assert.Equal(fresh, await Crawler.ScrapeAsync<Product>(Shop, Cancellation).ToArrayAsync(Cancellation));
    }

    [Fact]
    public async Task A_merge_keeps_each_item_once_and_still_owes_what_was_not_delivered()
    {
        await CrawlAsync(Shop with { Folder = Scratch["one"] });
        await CrawlAsync(Shop with { Folder = Scratch["two"], MaxPages = 2 });

        Merger.Merge([Scratch["one"], Scratch["two"]], Folder, cancellation: Cancellation);

        Assert.Equal(Products, Stored());
        Assert.Equal(Products, await Crawler.ScrapeAsync<Product>(Shop, Cancellation).ToArrayAsync(Cancellation));
        Assert.True(Read(crawl => crawl.Verify().IsSound));
    }

    [Fact]
    public async Task An_analyser_keeps_its_own_items_and_a_base_type_reads_those_derived_from_it()
    {
        var shapes = await Crawler.ScrapeAsync<Measure>(Shop with { Analysers = [new RowCounter()] }, Cancellation)
            .ToArrayAsync(Cancellation);

        Assert.Equal(Enumerable.Repeat<Measure>(new RowCount(4), 5), shapes);
        Assert.Equal(25, Read(crawl => crawl.Items<JsonElement>().Count()));
    }

    [Fact]
    public async Task A_list_is_emitted_item_by_item_from_a_script_shell_too_and_a_wrong_type_gets_a_notice()
    {
        Web.Add("a.test/app", "<div id=app></div><script>start({})</script>");
        List<string> notices = [];
        Task Read(FetchedPage page)
        {
            page.Emit(Products[..2]);
            page.Enqueue("javascript:void(0)");
            return Task.CompletedTask;
        }

        var options = From("a.test/app") with { OnPage = Read, OnNotice = notices.Add };

        Assert.Empty(await Crawler.ScrapeAsync<RowCount>(options, Cancellation).ToArrayAsync(Cancellation));
        Assert.Contains("No item is of the type that was asked for. The hooks emitted Product.", notices);
        Assert.Equal(Products[..2], Stored());
    }

    [Fact]
    public async Task A_type_that_would_lose_its_values_is_refused()
    {
        await CrawlAsync(Shop with { OnPage = async page => page.Emit(new Sealed { Hidden = await Task.FromResult(7) }) });

        Assert.Contains("A Sealed cannot be read back", PageAt("a.test/shop/0.html").Error?.Detail, StringComparison.Ordinal);
    }

    private abstract record Measure;

    private sealed record RowCount(int Rows) : Measure;

    private sealed class Sealed
    {
        public int Hidden { get; internal init; }
    }

    private sealed class RowCounter : IPageAnalyser
    {
        public Task AnalyseAsync(FetchedPage page)
        {
            page.Emit(new RowCount(page.Select(".product").Count));
            return Task.CompletedTask;
        }
    }
}
