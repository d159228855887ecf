using Seine.Alerts;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Duplicates;
using Seine.Search;
using Seine.Watching;
using Seine.Web.Accounts;

namespace Seine.Web.Serving;

/// <summary>The connections that one request works with. Each opens when first used, and stays open for the next.</summary>
internal sealed class FolderConnections(string folder, TimeProvider time) : IDisposable
{
    private readonly Stack<IDisposable> opened = [];

    public CrawlFolder Crawl => field ??= Track(CrawlFolder.Open(folder));

    public SearchIndex Search => field ??= Track(new SearchIndex(Crawl));

    public BrowseIndex Browse => field ??= Track(new BrowseIndex(Crawl));

    public WatchList Watches => field ??= Track(WatchList.Open(folder));

    public AlertDesk Alerts => field ??= Track(AlertDesk.Open(folder));

    public AccountBook Accounts => field ??= Track(AccountBook.Open(folder, time));

    public long LastVisit => CatalogQueries.LastVisit(Crawl.Database);

    /// <summary>Changes whenever a visit is stored, a run starts or ends, or the groups are settled.</summary>
    public string Revision => $"{CatalogQueries.Revision(Crawl.Database)} {GroupingQueries.IsSettled(Crawl.Database)}";

    /// <summary>A page that only watches asked for is shown only to their owners.</summary>
    public bool IsHiddenFrom(string owner, string url) => CatalogQueries.NonCrawlId(Crawl.Database, url) is { } id
        && !WatchQueries.IsWatchedBy(Crawl.Database, Alerts.Database, id, owner);

    public void Dispose()
    {
        while (opened.TryPop(out var connection))
        {
            connection.Dispose();
        }
    }

    private T Track<T>(T connection) where T : IDisposable
    {
        opened.Push(connection);
        return connection;
    }
}
