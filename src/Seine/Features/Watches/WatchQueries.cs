using Seine.Storage;

namespace Seine.Watching;

/// <summary>Questions about the watched pages, for a process that runs no check itself.</summary>
internal static class WatchQueries
{
    public static long QueuedChecks(Database catalog) =>
        catalog.Number("SELECT count(*) FROM watched_pages WHERE is_queued") ?? 0;

    public static bool IsAnyDue(Database catalog, DateTimeOffset now) =>
        catalog.Number("SELECT 1 FROM watched_pages WHERE due <= ?1", now) is not null;

    public static bool IsWatchedBy(Database catalog, Database control, long urlId, string owner) => catalog
        .All("SELECT watch_id FROM watched_pages WHERE url_id = ?1", row => row.Long(0), urlId)
        .Exists(id => control.Number("SELECT 1 FROM watches WHERE id = ?1 AND owner = ?2", id, owner) is not null);
}
