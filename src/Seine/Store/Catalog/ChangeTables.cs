namespace Seine.Catalog;

/// <summary>
/// What the catalog keeps to notice changes. A round is one recrawl, however often it was stopped and resumed, and holds the
/// visits after <c>after_visit</c>. A page's versions are its first successful visit and the visits in <c>changes</c>. A guest
/// is a URL that only a watch has asked for.
/// </summary>
internal static class ChangeTables
{
    public const string Script = """
        CREATE TABLE rounds(
          id INTEGER PRIMARY KEY, started_at INTEGER NOT NULL, after_visit INTEGER NOT NULL, is_open INTEGER NOT NULL);
        CREATE TABLE changes(visit_id INTEGER PRIMARY KEY, url_id INTEGER NOT NULL, kind INTEGER NOT NULL, parts TEXT NOT NULL);
        CREATE INDEX changes_by_url ON changes(url_id);
        CREATE TABLE histories(
          url_id INTEGER PRIMARY KEY, planned_at INTEGER, checked_at INTEGER, last_wait INTEGER,
          misled INTEGER NOT NULL DEFAULT 0, evidence BLOB);
        CREATE TABLE sitemap_hints(url_id INTEGER PRIMARY KEY, modified_at INTEGER, change_every INTEGER);
        CREATE INDEX visits_to_sitemaps ON visits(url_id) WHERE role = 2;
        CREATE TABLE allowance(id INTEGER PRIMARY KEY, at INTEGER NOT NULL, credit REAL NOT NULL, reserved REAL NOT NULL);
        CREATE TABLE guests(url_id INTEGER PRIMARY KEY);
        CREATE TABLE discarded_files(name TEXT PRIMARY KEY) WITHOUT ROWID;

        CREATE VIEW seine_changes AS
          SELECT v.*, CASE c.kind WHEN 0 THEN 'new' WHEN 1 THEN 'updated' ELSE 'gone' END AS change, c.parts AS changed
          FROM changes c JOIN seine_visits v ON v.visit_id = c.visit_id;
        """;
}
