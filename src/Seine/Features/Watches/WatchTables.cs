namespace Seine.Watching;

/// <summary>
/// People keep their watches in the control file, and the service keeps what it has seen in the catalog. The column <c>lens</c>
/// is the id of a <see cref="ContentFilter"/>: watches with the same filter share one stored copy of a page's content.
/// </summary>
internal static class WatchTables
{
    public const string Control = """
        CREATE TABLE watches(id INTEGER PRIMARY KEY AUTOINCREMENT, owner TEXT NOT NULL, url TEXT NOT NULL, watch TEXT NOT NULL);
        CREATE INDEX watches_by_owner ON watches(owner, url);
        CREATE TABLE watch_edits(count INTEGER NOT NULL);
        INSERT INTO watch_edits VALUES (0);
        """;

    public const string Script = """
        CREATE TABLE watch_states(
          id INTEGER PRIMARY KEY, shape INTEGER NOT NULL, checked_at INTEGER, failures INTEGER NOT NULL DEFAULT 0, trouble TEXT);
        CREATE TABLE watched_pages(
          url_id INTEGER, watch_id INTEGER, lens INTEGER NOT NULL, depth INTEGER NOT NULL, parent_id INTEGER,
          redirects INTEGER NOT NULL, stage INTEGER NOT NULL, due INTEGER NOT NULL, is_queued INTEGER NOT NULL DEFAULT 0,
          lost_at INTEGER, teaser TEXT, PRIMARY KEY(url_id, watch_id)) WITHOUT ROWID;
        CREATE INDEX watched_by_watch ON watched_pages(watch_id, parent_id);
        CREATE INDEX watched_by_due ON watched_pages(due);
        CREATE INDEX watched_and_queued ON watched_pages(url_id) WHERE is_queued;
        CREATE INDEX watched_and_lost ON watched_pages(lost_at) WHERE lost_at IS NOT NULL;
        CREATE TABLE watch_views(
          url_id INTEGER, lens INTEGER, visit_id INTEGER NOT NULL, title TEXT, text TEXT NOT NULL, PRIMARY KEY(url_id, lens));

        CREATE TABLE stories(id INTEGER PRIMARY KEY, url_id INTEGER NOT NULL, at INTEGER NOT NULL, text TEXT NOT NULL);
        CREATE TABLE story_keys(key INTEGER, story_id INTEGER, PRIMARY KEY(key, story_id)) WITHOUT ROWID;
        CREATE TABLE stories_told(story_id INTEGER, owner TEXT, PRIMARY KEY(story_id, owner)) WITHOUT ROWID;
        """;
}
