using Seine.Catalog;
using Seine.Duplicates;
using Seine.Storage;

namespace Seine.Browsing;

/// <summary>
/// The lists for which the catalog has no index: the links into a page, the hosts by size, and the pages by host or outcome.
/// It is <c>browse.db</c> in the folder, which a crawl never touches and which can be deleted. Pages that only a watch asked for
/// are left out. Lists are read as they are enumerated, by one thread at a time.
/// </summary>
public sealed class BrowseIndex : IDisposable
{
    private readonly Database catalog;
    private readonly Database index;

    /// <summary>Opens a folder's index, or starts an empty one. The folder must stay open while it is used.</summary>
    public BrowseIndex(CrawlFolder crawl)
    {
        ArgumentNullException.ThrowIfNull(crawl);
        (catalog, index) = (crawl.Database, CatalogFollower.Open(crawl, "browse.db", BrowseIndexer.Schema));
        Follower = new BrowseIndexer(catalog, index);
    }

    internal CatalogFollower Follower { get; }

    /// <summary>Indexes what the crawl has stored since the last time. What is done before a cancellation is kept.</summary>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    public void CatchUp(Action<double>? progress = null, CancellationToken cancellation = default) =>
        Follower.CatchUp(progress, cancellation);

    /// <summary>The pages that link or redirect to a URL, in the order in which they were found.</summary>
    public IEnumerable<PageEntry> LinksTo(string url, long skip = 0) => Entries(
        "SELECT source FROM inlinks WHERE target = ?1 ORDER BY source LIMIT -1 OFFSET ?2",
        new Explainer(catalog).Find(url)?.Id, skip);

    /// <summary>The hosts, those with the most pages first.</summary>
    public IEnumerable<HostEntry> Hosts(long skip = 0) => index.Stream(
        "SELECT * FROM hosts WHERE pages > 0 ORDER BY pages DESC, name LIMIT -1 OFFSET ?1",
        row => new HostEntry(row.Text(0), row.Long(1), row.Long(2), row.Long(3)), skip);

    /// <summary>The pages, the last found first.</summary>
    /// <param name="host">Only those of this host, with its port if that is not the default.</param>
    /// <param name="outcome">Only those with this status, such as <c>404</c>, or this code of a failure.</param>
    public IEnumerable<PageEntry> Pages(string? host = null, string? outcome = null, long skip = 0) => Entries(
        $"""
        SELECT url_id FROM entries WHERE {(host is null ? "1" : "host = ?1")} AND {(outcome is null ? "1" : "outcome = ?2")}
        ORDER BY url_id DESC LIMIT -1 OFFSET ?3
        """,
        host, outcome, skip);

    /// <summary>The duplicates of a group's winner in the order in which they were found, which is quick at any size.</summary>
    public IEnumerable<PageEntry> Group(string winner, long skip = 0) =>
        DuplicateRows.DuplicatesOf(catalog, new Explainer(catalog).Find(winner)?.Id, skip).Select(EntryOf).OfType<PageEntry>();

    /// <inheritdoc/>
    public void Dispose() => index.Dispose();

    private IEnumerable<PageEntry> Entries(string sql, params SqlValue[] arguments) =>
        index.Stream(sql, row => row.Long(0), arguments).Select(EntryOf).OfType<PageEntry>();

    private PageEntry? EntryOf(long urlId) => catalog.First(
        """
        SELECT u.url, v.title, p.outcome, v.fetched_at
        FROM pages p JOIN urls u ON u.id = p.url_id JOIN visits v ON v.id = p.visit_id WHERE p.url_id = ?1
        """,
        row => new PageEntry(
            row.Text(0), row.TextOrNull(1), row.Text(2), row.Time(3), DuplicateRows.WinnerOf(catalog, urlId)?.Similarity),
        urlId);
}
