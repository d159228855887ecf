using Seine.Storage;

namespace Seine.Catalog;

/// <summary>Cheap questions for a process that keeps a catalog open while another writes to it.</summary>
internal static class CatalogQueries
{
    public static long LastVisit(Database catalog) => catalog.Number("SELECT max(id) FROM visits") ?? 0;

    /// <summary>Changes whenever a visit is stored, a count changes, or a run starts or ends.</summary>
    public static string Revision(Database catalog) => catalog.First(
        """
        SELECT concat_ws(' ', (SELECT max(id) FROM visits), (SELECT concat(id, ending) FROM runs ORDER BY id DESC LIMIT 1),
          (SELECT sum(count) FROM tallies))
        """,
        row => row.Text(0))!;

    /// <summary>The id of a URL that is in the catalog without being part of the crawl. Null for any other.</summary>
    public static long? NonCrawlId(Database catalog, string url) =>
        catalog.Number("SELECT url_id FROM guests JOIN urls ON id = url_id WHERE url = ?1", url);

    /// <summary>For a connection that reads from all over the file, where each read would cost a system call.</summary>
    public static void MapIntoMemory(Database catalog) => catalog.Script("PRAGMA mmap_size = 2147418112");
}
