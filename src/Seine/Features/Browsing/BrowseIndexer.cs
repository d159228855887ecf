using Seine.Catalog;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Browsing;

/// <summary>Keeps each page's host, outcome and links in the index.</summary>
internal sealed class BrowseIndexer(Database catalog, Database index) : CatalogFollower(catalog, index)
{
    // An entry keeps its page's links, to take them out again when the page changes.
    public static Schema Schema { get; } = new(
        "browsing index", 0x5365_6962,
        $"""
        CREATE TABLE entries(
          url_id INTEGER PRIMARY KEY, host TEXT NOT NULL, outcome TEXT NOT NULL, is_error INTEGER NOT NULL,
          bytes INTEGER NOT NULL, links BLOB);
        CREATE INDEX entries_by_host ON entries(host);
        CREATE INDEX entries_by_outcome ON entries(outcome);
        CREATE TABLE inlinks(target INTEGER, source INTEGER, PRIMARY KEY(target, source)) WITHOUT ROWID;
        CREATE TABLE hosts(
          name TEXT PRIMARY KEY, pages INTEGER NOT NULL, errors INTEGER NOT NULL, bytes INTEGER NOT NULL) WITHOUT ROWID;
        CREATE INDEX hosts_by_size ON hosts(pages DESC);
        CREATE TRIGGER entered AFTER INSERT ON entries BEGIN
          INSERT INTO hosts VALUES (new.host, 1, new.is_error, new.bytes)
          ON CONFLICT DO UPDATE SET pages = pages + 1, errors = errors + new.is_error, bytes = bytes + new.bytes; END;
        CREATE TRIGGER removed AFTER DELETE ON entries BEGIN
          UPDATE hosts SET pages = pages - 1, errors = errors - old.is_error, bytes = bytes - old.bytes
          WHERE name = old.host; END;
        {MarkTable}
        """);

    protected override void Restart() => Index.Script("DELETE FROM hosts; DELETE FROM entries; DELETE FROM inlinks");

    protected override void Read(long after, long upTo)
    {
        List<(long Target, long Source)> added = [];
        foreach (var row in Catalog.Query(
            """
            SELECT v.url_id, u.url, p.outcome, coalesce(v.status, 400) >= 400, b.length, v.links
            FROM visits v CROSS JOIN pages p ON p.url_id = v.url_id AND p.visit_id = v.id JOIN urls u ON u.id = v.url_id
              LEFT JOIN payloads b ON b.id = v.payload_id
            WHERE v.id > ?1 AND v.id <= ?2 AND v.url_id NOT IN (SELECT url_id FROM guests)
            """,
            after, upTo))
        {
            var (source, links) = (row.Long(0), row.Bytes(5).ToArray());
            var old = Index.First("DELETE FROM entries WHERE url_id = ?1 RETURNING links", was => was.Bytes(0).ToArray(), source);
            foreach (var target in Targets(old ?? [], source))
            {
                Index.Execute("DELETE FROM inlinks WHERE target = ?1 AND source = ?2", target, source);
            }

            Index.Execute(
                "INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?)",
                source, WebUrl.FromHref(row.Text(1)).Authority, row.Text(2), row.Bool(3), row.Long(4), links);
            added.AddRange(Targets(links, source).Select(target => (target, source)));
        }

        // In order, so that each page of the B-tree is touched once.
        added.Sort();
        added.ForEach(link => Index.Execute("INSERT OR IGNORE INTO inlinks VALUES (?1, ?2)", link.Target, link.Source));
    }

    private static IEnumerable<long> Targets(byte[] links, long source) =>
        StoredLink.Unpack(links).Select(link => link.UrlId).Where(target => target != source);
}
