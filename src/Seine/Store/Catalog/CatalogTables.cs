using Seine.Frontier;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>
/// The tables of <c>crawl.db</c> that are no feature's. A visit is immutable; a page points to its last good visit, or to its
/// last one while it has no good one. Payloads and texts are kept once. Times are microseconds since 1970.
/// </summary>
internal static class CatalogTables
{
    private const string Tables = """
        CREATE TABLE settings(name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
        CREATE TABLE seeds(url_id INTEGER PRIMARY KEY, has_credentials INTEGER NOT NULL);
        CREATE TABLE roots(authority TEXT, folder TEXT, domain TEXT NOT NULL, PRIMARY KEY(authority, folder)) WITHOUT ROWID;
        CREATE INDEX roots_by_domain ON roots(domain);
        CREATE TABLE exclusions(pattern TEXT NOT NULL);
        CREATE TABLE runs(
          id INTEGER PRIMARY KEY, started_at INTEGER NOT NULL, saved_at INTEGER NOT NULL, ending TEXT,
          requests INTEGER NOT NULL DEFAULT 0, bytes INTEGER NOT NULL DEFAULT 0);
        CREATE TABLE warc_files(id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, length INTEGER NOT NULL);

        CREATE TABLE payloads(
          id INTEGER PRIMARY KEY, digest BLOB NOT NULL UNIQUE, length INTEGER NOT NULL, url_id INTEGER NOT NULL,
          fetched_at INTEGER NOT NULL, record_id BLOB NOT NULL, warc_id INTEGER NOT NULL, warc_offset INTEGER NOT NULL);
        CREATE TABLE texts(id INTEGER PRIMARY KEY, hash BLOB NOT NULL UNIQUE, text TEXT NOT NULL);
        CREATE TABLE visits(
          id INTEGER PRIMARY KEY, url_id INTEGER NOT NULL, run_id INTEGER NOT NULL, role INTEGER NOT NULL,
          fetched_at INTEGER NOT NULL, elapsed INTEGER NOT NULL, status INTEGER, error TEXT, error_detail TEXT,
          content_type TEXT, address TEXT, redirect_id INTEGER, sets_cookie INTEGER NOT NULL, etag TEXT, last_modified TEXT,
          payload_id INTEGER, warc_id INTEGER, warc_offset INTEGER, warc_length INTEGER, dom_offset INTEGER,
          title TEXT, description TEXT, language TEXT, published INTEGER, canonical TEXT, noindex INTEGER NOT NULL,
          text_id INTEGER, fields TEXT, links BLOB);
        CREATE INDEX visits_by_url ON visits(url_id);
        CREATE TABLE pages(
          url_id INTEGER PRIMARY KEY, visit_id INTEGER NOT NULL, is_good INTEGER NOT NULL, outcome TEXT NOT NULL,
          depth INTEGER NOT NULL, referrer_id INTEGER);
        CREATE TABLE skipped(
          url_id INTEGER PRIMARY KEY, reason TEXT NOT NULL, detail TEXT NOT NULL,
          depth INTEGER NOT NULL, referrer_id INTEGER, role INTEGER NOT NULL);
        CREATE INDEX visits_to_sitemaps ON visits(url_id) WHERE role = 2;
        CREATE TABLE discarded_files(name TEXT PRIMARY KEY) WITHOUT ROWID;
        CREATE TABLE server_rates(address TEXT PRIMARY KEY, rates BLOB NOT NULL) WITHOUT ROWID;
        """;

    // Kept by triggers, so that counting a million pages takes no longer than counting ten.
    private static readonly string Tallies =
        "CREATE TABLE tallies(kind TEXT, name TEXT, count INTEGER NOT NULL, PRIMARY KEY(kind, name)) WITHOUT ROWID;"
        + Tally("pages", "outcome") + Tally("skipped", "reason");

    private const string Views = """
        CREATE VIEW seine_visits AS
          SELECT v.id AS visit_id, u.url, strftime('%Y-%m-%dT%H:%M:%fZ', v.fetched_at / 1e6, 'unixepoch') AS fetched_at,
            v.elapsed / 1e3 AS elapsed_ms, v.status, v.error, v.error_detail, v.content_type, v.address, t.url AS redirect_to,
            b.length, lower(hex(b.digest)) AS sha256, w.name AS warc_file, v.warc_offset,
            v.title, v.description, v.language, v.noindex, x.text, v.fields
          FROM visits v JOIN urls u ON u.id = v.url_id LEFT JOIN urls t ON t.id = v.redirect_id
            LEFT JOIN payloads b ON b.id = v.payload_id LEFT JOIN warc_files w ON w.id = v.warc_id
            LEFT JOIN texts x ON x.id = v.text_id;
        CREATE VIEW seine_pages AS
          SELECT v.*, p.depth, r.url AS referrer, w.url AS duplicate_of, d.similarity
          FROM pages p JOIN seine_visits v ON v.visit_id = p.visit_id LEFT JOIN urls r ON r.id = p.referrer_id
            LEFT JOIN duplicates d ON d.url_id = p.url_id LEFT JOIN urls w ON w.id = d.winner_id;
        CREATE VIEW seine_skipped AS
          SELECT u.url, s.reason, s.detail, s.depth, r.url AS referrer
          FROM skipped s JOIN urls u ON u.id = s.url_id LEFT JOIN urls r ON r.id = s.referrer_id;
        """;

    private const string ProblemColumn = """
        DROP VIEW seine_pages;
        CREATE VIEW seine_pages AS
        SELECT v.*, p.depth, r.url AS referrer, w.url AS duplicate_of, d.similarity,
          iif(v.status IS NOT NULL AND v.error IN ('challenge', 'login', 'soft_404',
            'maintenance', 'needs_browser', 'truncated'), v.error, NULL) AS problem
        FROM pages p JOIN seine_visits v ON v.visit_id = p.visit_id LEFT JOIN urls r ON r.id = p.referrer_id
          LEFT JOIN duplicates d ON d.url_id = p.url_id LEFT JOIN urls w ON w.id = d.winner_id;
        """;

    public static FileFormat Format { get; } = new("crawl catalog", 0x5365_696E, Version: 2);

    /// <summary>The script that makes each version from the one before.</summary>
    public static string[] Versions { get; } =
    [
        string.Concat(
            UrlIds.Table, FrontierTables.Script, Tables, ChangeLog.Tables, NonCrawlUrls.Table, WorkerTables.Script, Tallies,
            Views),
        "CREATE TABLE scope_urls(url_id INTEGER PRIMARY KEY);" + GapLog.Table + ProblemColumn,
    ];

    /// <summary>The triggers that keep a table's rows counted in <c>tallies</c>, by a column or all together.</summary>
    public static string Tally(string table, string? column)
    {
        string Change(string row, int by) =>
            $"INSERT INTO tallies VALUES ('{table}', {(column is null ? "''" : $"{row}.{column}")}, {by}) "
            + $"ON CONFLICT DO UPDATE SET count = count + {by};";

        return $"CREATE TRIGGER {table}_inserted AFTER INSERT ON {table} BEGIN {Change("new", 1)} END;"
            + $"CREATE TRIGGER {table}_deleted AFTER DELETE ON {table} BEGIN {Change("old", -1)} END;"
            + (column is null ? "" : $"CREATE TRIGGER {table}_updated AFTER UPDATE OF {column} ON {table} "
                + $"BEGIN {Change("old", -1)} {Change("new", 1)} END;");
    }
}
