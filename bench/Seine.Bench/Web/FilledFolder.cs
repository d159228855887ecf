using Seine.Watching;
using SQLitePCL;

namespace Seine.Bench.Web;

/// <summary>
/// Writes a catalog through SQL, with no archive. A host has 100 pages and a profile. A page has 12 words and 3 links, one of
/// them to the first page. A tenth of the pages repeat the one before, and one in 50 is missing.
/// </summary>
internal static class FilledFolder
{
    public static void Make(string folder, int pages)
    {
        WatchList.Open(folder).Dispose();
        raw.sqlite3_open(Path.Combine(folder, "crawl.db"), out var database);
        using (database)
        {
            if (raw.sqlite3_exec(database, Script(pages)) != raw.SQLITE_OK)
            {
                throw new InvalidOperationException(raw.sqlite3_errmsg(database).utf8_to_string());
            }
        }
    }

    public static string Url(int page) => $"http://h{page / 100}.test/p{page}";

    private static string Script(int pages) => $"""
        PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -200000;
        BEGIN;
        CREATE TEMP TABLE n AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {pages})
          SELECT i, iif(i % 10 = 0, i - 1, i) AS text, i % 50 = 25 AS missing,
            (i % {pages} + 1) << 4 AS next, (i * 7919 % {pages} + 1) << 4 AS far FROM n;
        INSERT INTO runs VALUES (1, 1700000000000000, 1700003600000000, 'Finished', {pages}, {pages} * 9000);
        INSERT INTO urls SELECT i, printf('http://h%d.test/p%d', i / 100, i) FROM n;
        INSERT INTO hosts(name, due) SELECT printf('h%d.test', i / 100), 0 FROM n WHERE i % 100 = 1;
        INSERT INTO texts SELECT i, CAST(printf('%09d', i) AS BLOB), printf(
          'Every page has topic%d and rare%d with w%d w%d w%d w%d w%d',
          i % 101, i / 20, i % 997, i % 991, i % 983, i % 977, i % 971)
          FROM n WHERE text = i;
        INSERT INTO sketches SELECT id, random(), x'' FROM texts;
        INSERT INTO signatures SELECT id, randomblob(128) FROM texts;
        INSERT INTO contents(id, leader_id) SELECT id, id FROM texts;
        INSERT INTO holders SELECT i, text FROM n WHERE NOT missing;
        INSERT INTO visits(
          id, url_id, run_id, role, fetched_at, elapsed, status, content_type, sets_cookie, noindex, title, text_id, links)
          SELECT i, i, 1, 0, 1700000000000000 + i, 9000, iif(missing, 404, 200), 'text/html', 0, 0, 'Number ' || i, text,
            unhex(printf('10%02x%02x%02x%02x%02x%02x%02x%02x',
              next & 127 | 128, next >> 7 & 127 | 128, next >> 14 & 127 | 128, next >> 21,
              far & 127 | 128, far >> 7 & 127 | 128, far >> 14 & 127 | 128, far >> 21)) FROM n;
        INSERT INTO pages SELECT i, i, 1, iif(missing, '404', '200'), 1, nullif(1, i) FROM n;
        INSERT INTO duplicates SELECT i, text, 1 FROM n WHERE text != i;
        INSERT INTO changes SELECT i, i, 0, '' FROM n WHERE i % 100 = 7;
        INSERT INTO sites(site, outcome, suffix, server, stack, module_names, surveyed_at, url, technologies, modules)
          SELECT printf('h%d.test', i / 100), 'ok', 'test', iif(i % 3, 'nginx', 'Apache'), char(10), char(10), 0,
            printf('http://h%d.test/p%d', i / 100, i), '[]', '[]' FROM n WHERE i % 100 = 1;
        COMMIT;
        PRAGMA journal_mode = WAL;
        """;
}
