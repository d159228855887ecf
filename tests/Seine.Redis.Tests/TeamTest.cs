using System.Collections.Concurrent;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Tests.Crawling;

namespace Seine.Redis.Tests;

/// <summary>Workers of one shared crawl, each with a folder and a connection of its own.</summary>
public abstract class TeamTest(Servers servers) : CrawlTest, IAsyncLifetime
{
    protected Servers Servers => servers;

    protected string Name { get; } = Guid.NewGuid().ToString("N");

    protected string Redis { get; set; } = "";

    protected ConcurrentQueue<string> Notices { get; } = [];

    public async ValueTask InitializeAsync() => Redis = (await servers.SingleAsync()).Address;

    public ValueTask DisposeAsync()
    {
        Dispose();
        GC.SuppressFinalize(this);
        return default;
    }

    protected CrawlOptions Worker(int number, params string[] seeds) =>
        (From(seeds) with { Folder = Scratch[$"worker{number}"], OnNotice = Notices.Enqueue }).OnRedis(Redis, Name);

    /// <summary>Runs three workers to their end. Only the first has the options; the others give nothing but a folder.</summary>
    protected Task<CrawlStatus[]> CrawlTogetherAsync(CrawlOptions first) => Task.WhenAll(
        Enumerable.Range(1, 2).Select(Bare).Prepend(first).Select(CrawlAsync));

    protected CrawlOptions Bare(int number) =>
        new CrawlOptions { Folder = Scratch[$"worker{number}"], OnNotice = Notices.Enqueue }.OnRedis(Redis, Name);

    protected Task<RedisCrawl> ControlAsync() => RedisCrawl.ConnectAsync(new() { Redis = Redis, Name = Name });

    protected Task JoinedAsync(int workers) =>
        Eventually.HoldsAsync(() => Notices.Count(notice => notice.StartsWith("Scope", StringComparison.Ordinal)) >= workers);

    /// <summary>Serves hosts whose pages each link to their next two and to another host, and returns all the pages.</summary>
    protected string[] ServeHosts(int hosts, int pages, TimeSpan latency = default)
    {
        string PageOf(int host, int page) => $"h{host % hosts}.test/{(page % pages == 0 ? "" : page % pages)}";
        var all = Enumerable.Range(0, hosts * pages).Select(i => (Host: i / pages, Page: i % pages)).ToList();
        foreach (var (host, page) in all)
        {
            string[] links = [PageOf(host, page + 1), PageOf(host, page + 2), PageOf(host + page + 1, page)];
            Web.Add(PageOf(host, page), Reply.Links(links.Select(link => Web.Url(link))) with { Latency = latency });
        }

        return [.. all.Select(page => PageOf(page.Host, page.Page))];
    }

    protected List<Page> PagesOfAllWorkers() =>
    [
        .. Directory.GetDirectories(Scratch.Path, "worker*").SelectMany(folder =>
        {
            using var crawl = CrawlFolder.Open(folder);
            return crawl.Pages().ToList();
        }),
    ];

    protected void AssertStored(IEnumerable<string> pages) =>
        Assert.Equal(
            pages.Select(page => Web.Url(page)).Order(), PagesOfAllWorkers().Select(page => page.Url).Distinct().Order());
}
