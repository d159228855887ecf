using Seine.Storage;

namespace Seine.Catalog;

/// <summary>
/// Brings an index in a file of its own up to the catalog, by reading the visits that came after the last one that it saw.
/// Several processes may do so at once.
/// </summary>
internal abstract class CatalogFollower(Database catalog, Database index)
{
    protected const string MarkTable =
        "CREATE TABLE mark(id INTEGER PRIMARY KEY, visit_id INTEGER NOT NULL, fetched_at INTEGER NOT NULL);";

    private const int VisitsAtOnce = 2_000;

    protected Database Catalog => catalog;

    protected Database Index => index;

    private long LastVisit => catalog.Number("SELECT max(id) FROM visits") ?? 0;

    public static Database Open(CrawlFolder crawl, string name, Schema schema)
    {
        // In a read-only folder the index is brought up to date in a temporary copy.
        var path = Path.Combine(crawl.Layout.Root, name);
        var index = Database.WriteRefusal(path) is null ? Database.OpenToWrite(path, schema) : Database.OpenCopy(path, schema);
        index.Script("PRAGMA synchronous = NORMAL; PRAGMA cache_size = -32768");
        return index;
    }

    /// <summary>Ends once it has the visits that were there at the start, however fast a crawl adds more.</summary>
    public void CatchUp(Action<double>? progress, CancellationToken cancellation)
    {
        var (first, last) = (Mark() ?? 0, LastVisit);
        for (var isBehind = Mark() != last; isBehind;)
        {
            cancellation.ThrowIfCancellationRequested();
            var reached = Step();
            progress?.Invoke(Math.Clamp((double)(reached - first) / Math.Max(1, last - first), 0, 1));
            isBehind = reached < Math.Min(last, LastVisit);
        }
    }

    /// <summary>Indexes one batch of visits, and returns the last that the index now has.</summary>
    public long Step()
    {
        // In this order, the snapshot is never older than a mark that another process has set.
        using var transaction = index.Begin();
        using var snapshot = catalog.Snapshot();
        var mark = Mark();
        if (mark is null)
        {
            Restart();
        }

        var upTo = catalog.Number("SELECT id FROM visits WHERE id > ?1 ORDER BY id LIMIT 1 OFFSET ?2", mark ?? 0, VisitsAtOnce)
            ?? LastVisit;
        if (upTo != mark)
        {
            Read(mark ?? 0, upTo);
            index.Execute("INSERT OR REPLACE INTO mark VALUES (1, ?1, ?2)", upTo, TimeOf(upTo) ?? 0);
            transaction.Commit();
        }

        return upTo;
    }

    /// <summary>The catalog was pruned or replaced, and is about to be read from its first visit.</summary>
    protected abstract void Restart();

    protected abstract void Read(long after, long upTo);

    /// <summary>The last visit that is indexed, or null if the catalog no longer has it.</summary>
    private long? Mark()
    {
        var (visitId, fetchedAt) = index.First("SELECT visit_id, fetched_at FROM mark", row => (row.Long(0), row.Long(1)));
        return visitId == 0 || TimeOf(visitId) == fetchedAt ? visitId : null;
    }

    private long? TimeOf(long visitId) => catalog.Number("SELECT fetched_at FROM visits WHERE id = ?1", visitId);
}
