using Seine.Catalog;
using Seine.Storage;

namespace Seine.Pruning;

/// <summary>Chooses the visits to keep, and drops the rest from the archive and the catalog.</summary>
internal static class PruneJob
{
    public static PruneSummary Run(
        string folder, FolderSchema schema, PruneOptions options, Action<double>? progress, CancellationToken cancellation)
    {
        Require.That(options.Keep >= 1, "PruneOptions.Keep must be at least 1, since a page's current version always stays.");
        Require.That(options.OlderThan.TotalDays is >= 0 and <= 36_500, "PruneOptions.OlderThan must be from 0 to 36500d.");

        new FolderLayout(folder).RequireCrawl();
        using var catalog = CatalogWriter.Open(folder, schema, options.Time);
        Choose(catalog.Database, options);

        // Revisits refer to earlier files, so taking the last first never leaves one pointing at nothing.
        var files = catalog.Database.All(
            "SELECT id, name, length FROM warc_files WHERE id IN (SELECT warc_id FROM visits WHERE id NOT IN kept) "
            + "ORDER BY id DESC",
            row => new WarcPruning(catalog, row.Long(0), row.Text(1), row.Long(2)));
        List<PruneSummary> dropped = [];
        foreach (var (index, file) in files.Index())
        {
            progress?.Invoke((double)index / files.Count);
            dropped.Add(file.Run(options, cancellation));
        }

        var failures = catalog.Database.Execute("DELETE FROM visits WHERE warc_id IS NULL AND id NOT IN kept");
        if (!options.DryRun)
        {
            DropTexts(catalog);
        }

        return new PruneSummary(
            dropped.Sum(file => file.Visits) + failures, dropped.Sum(file => file.Payloads), dropped.Sum(file => file.Bytes));
    }

    /// <summary>
    /// A visit is kept if it is its page's current or last one, if it is a version to be kept, or if it holds a payload that a
    /// kept visit refers to. The very last visit is kept too, so that no id is ever given twice.
    /// </summary>
    private static void Choose(Database database, PruneOptions options)
    {
        var since = options.OlderThan > TimeSpan.Zero ? options.Time.GetUtcNow() - options.OlderThan : DateTimeOffset.MaxValue;
        database.Script(
            """
            CREATE TEMP TABLE kept(id INTEGER PRIMARY KEY);
            CREATE TEMP TABLE needed(id INTEGER PRIMARY KEY);
            INSERT INTO kept SELECT visit_id FROM pages UNION SELECT max(id) FROM visits HAVING count(*) > 0
              UNION SELECT max(id) FROM visits WHERE role >= 2 OR url_id IN (SELECT url_id FROM pages) GROUP BY url_id;
            """);
        database.Execute("INSERT OR IGNORE INTO kept SELECT id FROM visits WHERE fetched_at >= ?1", since);
        database.Execute(
            $"""
            INSERT OR IGNORE INTO kept SELECT id FROM (
              SELECT id, row_number() OVER newest AS place, lag(fetched_at) OVER newest AS replaced_at FROM visits
              WHERE url_id IN (SELECT url_id FROM changes) AND (id IN (SELECT visit_id FROM changes)
                OR id IN (SELECT min(id) FROM visits v WHERE {Problems.SqlIsSuccess} GROUP BY url_id))
              WINDOW newest AS (PARTITION BY url_id ORDER BY id DESC))
            WHERE place <= ?1 OR replaced_at >= ?2
            """,
            options.Keep, since);
        database.Script(
            """
            INSERT INTO needed SELECT DISTINCT b.id FROM visits v JOIN payloads b ON b.id = v.payload_id
            WHERE v.id IN kept OR v.warc_id < b.warc_id;
            INSERT OR IGNORE INTO kept SELECT v.id FROM visits v JOIN payloads b ON b.id = v.payload_id
            WHERE b.id IN needed AND (v.warc_id, v.warc_offset) = (b.warc_id, b.warc_offset);
            """);
    }

    /// <summary>The last text stays, so that an index built beside the catalog never meets one id for two texts.</summary>
    private static void DropTexts(CatalogWriter catalog)
    {
        catalog.Database.Script(
            """
            DELETE FROM texts WHERE id NOT IN (SELECT text_id FROM visits WHERE text_id IS NOT NULL)
              AND id < (SELECT max(id) FROM texts);
            DROP TABLE kept; DROP TABLE needed;
            """);
        foreach (var part in catalog.Schema.Parts)
        {
            part.Prune(catalog.Database);
        }

        catalog.Commit();
        if (catalog.Database.Number("PRAGMA freelist_count") > 0)
        {
            catalog.Database.Script("COMMIT; PRAGMA temp_store = FILE; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)");
        }
    }
}
