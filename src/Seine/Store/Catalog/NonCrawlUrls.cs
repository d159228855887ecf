using Seine.Storage;
using Seine.Urls;

namespace Seine.Catalog;

/// <summary>
/// The URLs that a job has asked for on its own account, and that are no part of the crawl. Their links lead nowhere. One becomes
/// the crawl's when the crawl's own links reach it. It is used under the database's gate.
/// </summary>
internal sealed class NonCrawlUrls(Database database)
{
    public const string Table = "CREATE TABLE guests(url_id INTEGER PRIMARY KEY);";

    private bool hasAny = database.Number("SELECT 1 FROM guests LIMIT 1") is not null;

    public List<WebUrl> All() =>
        database.All("SELECT u.url FROM guests g JOIN urls u ON u.id = g.url_id", row => WebUrl.FromHref(row.Text(0)));

    public bool Contains(long? urlId) => hasAny && database.Number("SELECT 1 FROM guests WHERE url_id = ?1", urlId) is not null;

    /// <summary>Does nothing for a URL that the crawl has already.</summary>
    public void Add(long urlId) => hasAny |= database.Execute(
        "INSERT OR IGNORE INTO guests SELECT ?1 WHERE ?1 NOT IN (SELECT url_id FROM pages) "
        + "AND ?1 NOT IN (SELECT url_id FROM frontier)",
        urlId) > 0;

    public void Remove(long urlId)
    {
        if (hasAny)
        {
            database.Execute("DELETE FROM guests WHERE url_id = ?1", urlId);
        }
    }
}
