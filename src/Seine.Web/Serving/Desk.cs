using Seine.Alerts;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Search;
using Seine.Watching;
using Seine.Web.Accounts;

namespace Seine.Web.Serving;

/// <summary>The connections that one request works with. Each opens when first used, and stays open for the next.</summary>
internal sealed class Desk(string folder, TimeProvider time) : IDisposable
{
    private readonly Stack<IDisposable> opened = [];

    public CrawlFolder Crawl => field ??= Keep(CrawlFolder.Open(folder));

    public SearchIndex Search => field ??= Keep(new SearchIndex(Crawl));

    public BrowseIndex Browse => field ??= Keep(new BrowseIndex(Crawl));

    public WatchList Watches => field ??= Keep(WatchList.Open(folder));

    public AlertDesk Alerts => field ??= Keep(AlertDesk.Open(folder));

    public AccountBook Accounts => field ??= Keep(AccountBook.Open(folder, time));

    public long LastVisit => Crawl.Database.Number("SELECT max(id) FROM visits") ?? 0;

    /// <summary>Changes whenever a visit is stored, a run starts or ends, or the groups are settled.</summary>
    public string Edition => Crawl.Database.First(
        """
        SELECT concat_ws(' ', (SELECT max(id) FROM visits), (SELECT concat(id, ending) FROM runs ORDER BY id DESC LIMIT 1),
          (SELECT settled_with IS NULL FROM grouping), (SELECT sum(count) FROM tallies))
        """,
        row => row.Text(0))!;

    /// <summary>A page that only watches asked for is their owners' business alone.</summary>
    public bool IsHiddenFrom(string owner, string url) => Crawl.Database.Number(
        "SELECT url_id FROM guests JOIN urls ON id = url_id WHERE url = ?1", url) is { } guest
        && !Crawl.Database.All("SELECT watch_id FROM watched_pages WHERE url_id = ?1", row => row.Long(0), guest)
            .Exists(id => Alerts.Database.Number("SELECT 1 FROM watches WHERE id = ?1 AND owner = ?2", id, owner) is not null);

    public void Dispose()
    {
        while (opened.TryPop(out var connection))
        {
            connection.Dispose();
        }
    }

    private T Keep<T>(T connection) where T : IDisposable
    {
        opened.Push(connection);
        return connection;
    }
}
