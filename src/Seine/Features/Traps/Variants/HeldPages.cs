using Seine.Catalog;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Traps;

/// <param name="IsPage">It answered with a page, and not with an error or a redirect.</param>
/// <param name="IsRecent">It is among the last, whose texts are worth reading again.</param>
internal sealed record HeldPage(long UrlId, WebUrl Url, string? Referrer, bool IsPage, bool IsRecent);

/// <summary>What the catalog has of a host's pages. The digit 0 is the character that follows the slash.</summary>
internal sealed class HeldPages(Database database)
{
    private const int RecentPages = 1_000;

    public bool WasFetched(WebUrl url) =>
        database.Number("SELECT 1 FROM urls u JOIN pages p ON p.url_id = u.id WHERE u.url = ?1", url.Href) is not null;

    public bool IsFirstWithItsPayload(StoredVisit visit) =>
        database.Number("SELECT url_id FROM payloads WHERE id = ?1", visit.PayloadId) == visit.UrlId;

    public PageText? TextOf(WebUrl url) => database.First(
        """
        SELECT v.title, coalesce(x.text, ''), v.noindex
        FROM urls u JOIN pages p ON p.url_id = u.id JOIN visits v ON v.id = p.visit_id LEFT JOIN texts x ON x.id = v.text_id
        WHERE u.url = ?1 AND v.status < 300
        """,
        row => new PageText(row.TextOrNull(0), row.Text(1), row.Bool(2)), url.Href);

    public List<WebUrl> Links(string origin) => database.All(
        "SELECT url FROM urls WHERE url >= ?1 || '/' AND url < ?1 || '0' ORDER BY id DESC LIMIT ?2",
        row => WebUrl.FromHref(row.Text(0)), origin, Trap.Memory * 2);

    /// <summary>The last pages of an origin, in the order in which they were fetched.</summary>
    public IEnumerable<HeldPage> Pages(string origin) => database.All(
        """
        SELECT u.id, u.url, r.url, p.outcome LIKE '2%'
        FROM urls u CROSS JOIN pages p ON p.url_id = u.id LEFT JOIN urls r ON r.id = p.referrer_id
        WHERE u.url >= ?1 || '/' AND u.url < ?1 || '0' AND p.is_good ORDER BY p.visit_id DESC LIMIT ?2
        """,
        row => new HeldPage(row.Long(0), WebUrl.FromHref(row.Text(1)), row.TextOrNull(2), row.Bool(3), IsRecent: false),
        origin, Trap.Memory).Select((page, age) => page with { IsRecent = age < RecentPages }).Reverse();
}
