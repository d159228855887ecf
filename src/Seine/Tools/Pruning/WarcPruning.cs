using Seine.Archiving;
using Seine.Catalog;
using Seine.Disks;
using Seine.Storage;

namespace Seine.Pruning;

/// <summary>
/// Copies what is kept of one WARC file to a new one, byte for byte, and switches the catalog over in one transaction. Whichever
/// of the two files the catalog does not use is listed as discarded, so the next writer clears it away after a kill.
/// </summary>
internal sealed class WarcPruning(CatalogWriter catalog, long id, string name, long length)
{
    private Database Database => catalog.Database;

    public PruneSummary Run(PruneOptions options, CancellationToken cancellation)
    {
        if (!(new FileInfo(catalog.Folder.Warc(name)) is { Exists: true } file && file.Length >= length))
        {
            throw new SeineException(
                $"{catalog.Folder.Warc(name)} is missing or cut short. Put it back; CrawlFolder.Verify lists all that is wrong.");
        }

        // A visit's records run from its response to the next one.
        var stretches = Database.All(
            """
            SELECT warc_offset, lead(warc_offset, 1, ?2) OVER (ORDER BY warc_offset), max(keeps) FROM (
              SELECT warc_offset, id IN kept AS keeps FROM visits WHERE warc_id = ?1
              UNION ALL SELECT warc_offset, id IN needed FROM payloads WHERE warc_id = ?1)
            GROUP BY warc_offset
            """,
            row => new Stretch(row.Long(0), row.Long(1), row.Bool(2)), id, length);
        var summary = new PruneSummary(
            Database.Number("SELECT count(*) FROM visits WHERE warc_id = ?1 AND id NOT IN kept", id) ?? 0,
            Database.Number("SELECT count(*) FROM payloads WHERE warc_id = ?1 AND id NOT IN needed", id) ?? 0,
            stretches.Where(stretch => !stretch.IsKept).Sum(stretch => stretch.End - stretch.Start));
        if (!options.DryRun)
        {
            Replace(stretches.FindAll(stretch => stretch.IsKept), options.Time.GetUtcNow(), cancellation);
        }

        return summary;
    }

    private void Replace(List<Stretch> kept, DateTimeOffset now, CancellationToken cancellation)
    {
        var newName = WarcFileWriter.NewName(now, id);
        Database.Execute("INSERT INTO discarded_files VALUES (?1)", newName);
        catalog.Commit();
        try
        {
            Database.Script("CREATE TEMP TABLE moves(old INTEGER PRIMARY KEY, shift INTEGER NOT NULL)");
            var newLength = kept is [] ? 0 : Copy(kept, newName, now, cancellation);
            Database.Execute(
                "DELETE FROM changes WHERE visit_id IN (SELECT id FROM visits WHERE warc_id = ?1 AND id NOT IN kept)", id);
            Database.Execute("DELETE FROM visits WHERE warc_id = ?1 AND id NOT IN kept", id);
            Database.Execute("DELETE FROM payloads WHERE warc_id = ?1 AND id NOT IN needed", id);
            Database.Execute(
                "UPDATE visits SET warc_offset = old + shift, dom_offset = dom_offset + shift "
                + "FROM moves WHERE warc_id = ?1 AND old = warc_offset", id);
            Database.Execute(
                "UPDATE payloads SET warc_offset = old + shift FROM moves WHERE warc_id = ?1 AND old = warc_offset", id);
            Database.Execute("UPDATE warc_files SET name = ?2, length = ?3 WHERE id = ?1", id, newName, newLength);
            Database.Execute("DELETE FROM warc_files WHERE id = ?1 AND length = 0", id);
            Database.Execute("UPDATE discarded_files SET name = ?2 WHERE name = ?1", newName, name);
            Database.Script("DROP TABLE moves");
        }
        catch
        {
            Durable.Delete(catalog.Folder.Warc(newName));
            throw;
        }

        catalog.Commit();
        Durable.Delete(catalog.Folder.Warc(name));
        Database.Execute("DELETE FROM discarded_files WHERE name = ?1", name);
    }

    private long Copy(List<Stretch> kept, string newName, DateTimeOffset now, CancellationToken cancellation)
    {
        using var source = catalog.Folder.OpenWarc(name);
        using var target = new WarcFileWriter(catalog.Folder.Warc(newName), now);
        var buffer = new byte[1 << 16];
        foreach (var (start, end, _) in kept)
        {
            Database.Execute("INSERT INTO moves VALUES (?1, ?2)", start, target.Length - start);
            for (source.Position = start; source.Position < end;)
            {
                cancellation.ThrowIfCancellationRequested();
                var part = buffer.AsSpan(0, (int)Math.Min(end - source.Position, buffer.Length));
                source.ReadExactly(part);
                target.Append(part);
            }
        }

        target.Sync();
        return target.Length;
    }

    private readonly record struct Stretch(long Start, long End, bool IsKept);
}
