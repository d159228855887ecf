using Seine.Storage;

namespace Seine.Frontier;

/// <summary>
/// The frontier's part of a crawl's database. One B-tree holds every host's queue and another is the heap of hosts by the
/// time that they are due, as in Najork and Heydon's "High-Performance Web Crawling". SQLite's page cache keeps their heads in
/// memory and the rest on disk. States are the numbers of <see cref="UrlState"/>.
/// </summary>
internal static class FrontierTables
{
    public const string Script = """
        CREATE TABLE hosts(
          id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE,
          due INTEGER NOT NULL, spacing INTEGER NOT NULL DEFAULT 0,
          ready INTEGER NOT NULL DEFAULT 0, busy INTEGER NOT NULL DEFAULT 0, connections INTEGER NOT NULL DEFAULT 1,
          strikes INTEGER NOT NULL DEFAULT 0, set_aside TEXT, head_start INTEGER NOT NULL DEFAULT 0);
        CREATE INDEX hosts_by_due ON hosts(due) WHERE ready > 0 AND busy < connections AND set_aside IS NULL;
        CREATE INDEX hosts_favoured ON hosts(due - head_start, due)
          WHERE head_start > 0 AND ready > 0 AND busy < connections AND set_aside IS NULL;
        CREATE INDEX hosts_set_aside ON hosts(id) WHERE set_aside IS NOT NULL;

        CREATE TABLE frontier(
          url_id INTEGER PRIMARY KEY, host_id INTEGER NOT NULL, state INTEGER NOT NULL, due INTEGER, priority REAL NOT NULL,
          depth INTEGER NOT NULL, referrer_id INTEGER, role INTEGER NOT NULL, redirects INTEGER NOT NULL,
          guessed_scheme INTEGER NOT NULL, attempts INTEGER NOT NULL DEFAULT 0, reason TEXT);
        CREATE INDEX frontier_ready ON frontier(host_id, priority DESC) WHERE state = 0;
        CREATE INDEX frontier_delayed ON frontier(due) WHERE state = 1;
        CREATE INDEX frontier_leased ON frontier(url_id) WHERE state = 2;
        CREATE INDEX frontier_parked ON frontier(url_id) WHERE state = 4;

        CREATE TABLE tokens(pool TEXT PRIMARY KEY, spent INTEGER NOT NULL) WITHOUT ROWID;
        CREATE TABLE robots(
          origin TEXT PRIMARY KEY, until INTEGER NOT NULL, next_url TEXT, redirects INTEGER NOT NULL, failures INTEGER NOT NULL,
          cause TEXT, detail TEXT, body BLOB);
        """;

    public static FrontierCounts Count(Database database) => database.First(
        """
        SELECT (SELECT coalesce(sum(ready), 0) FROM hosts) + (SELECT count(*) FROM frontier WHERE state = 1),
               (SELECT count(*) FROM frontier WHERE state = 2), (SELECT count(*) FROM frontier WHERE state = 4)
        """,
        row => new FrontierCounts(row.Long(0), row.Long(1), row.Long(2)));
}

/// <summary>The numbers are stored.</summary>
internal enum UrlState
{
    Ready = 0,
    Delayed = 1,
    Leased = 2,
    Done = 3,
    Parked = 4,
}

/// <param name="Queued">Ready or delayed, on hosts that are set aside too.</param>
internal readonly record struct FrontierCounts(long Queued, long Leased, long Parked);
