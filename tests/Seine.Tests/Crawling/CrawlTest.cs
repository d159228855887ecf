using Seine.Catalog;
using Seine.Crawling;

namespace Seine.Tests.Crawling;

/// <summary>A simulated web, and a folder to crawl it into. Pages are named as the web names them: <c>a.test/docs</c>.</summary>
public abstract class CrawlTest : IDisposable
{
    protected SimulatedWeb Web { get; } = new(addresses: 2);

    protected TempFolder Scratch { get; } = new();

    protected string Folder => Scratch["crawl"];

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>What the server was asked for, in order, robots.txt aside.</summary>
    protected string[] Requested =>
        [.. Web.Requests.Where(request => request.Path != "/robots.txt").Select(request => request.Page)];

    public void Dispose()
    {
        Web.Dispose();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected CrawlOptions From(params string[] seeds) => new()
    {
        Folder = Folder,
        Seeds = [.. seeds.Select(seed => Web.Url(seed))],
        Delay = TimeSpan.Zero,
        Fetch = new() { Resolve = Web.Resolve },
    };

    protected static Task<CrawlStatus> CrawlAsync(CrawlOptions options) =>
        Crawler.RunAsync(options, Cancellation).WaitAsync(TimeSpan.FromMinutes(2), Cancellation);

    protected T Read<T>(Func<CrawlFolder, T> read)
    {
        using var crawl = CrawlFolder.Open(Folder);
        return read(crawl);
    }

    protected Page PageAt(string page) =>
        Read(crawl => crawl.Find(Web.Url(page))) ?? throw new InvalidOperationException($"No {page}.");

    /// <summary>The code of the reason that <c>explain</c> gives.</summary>
    protected string FateOf(string page) => Read(crawl => crawl.Explain(Web.Url(page)).Reason.Code);

    protected void AssertRequested(params string[] pages) => Assert.Equal(pages.Order(), Requested.Order());
}
