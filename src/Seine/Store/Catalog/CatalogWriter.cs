using System.Numerics;
using Microsoft.Win32.SafeHandles;
using Seine.Disks;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Catalog;

/// <summary>
/// A crawl folder, locked for writing. A transaction is always open: nothing is visible to readers, or survives a kill, until
/// <see cref="Commit"/>. Where threads share it, they hold the database's gate.
/// </summary>
internal sealed class CatalogWriter : IDisposable
{
    private const int PageSize = 4_096;
    private const int UrlsPerMebibyte = 4_000;
    private const int LargestCacheMebibytes = 64;

    private readonly FolderLayout? folder;
    private readonly SafeFileHandle? folderLock;
    private readonly WarcFileSet? warcs;
    private int cacheMebibytes;

    private CatalogWriter(
        Database database, FolderSchema schema, FolderLayout? folder = null, SafeFileHandle? folderLock = null,
        WarcFileSet? warcs = null)
    {
        (Database, Schema, this.folder, this.folderLock, this.warcs) = (database, schema, folder, folderLock, warcs);
        BytesMovedAside = warcs?.Recover() ?? 0;
        NonCrawl = new NonCrawlUrls(database);
        Urls = new UrlIds(database);
        Changes = new ChangeLog(database);
        Gaps = new GapLog(database);
        Visits = new VisitLog(database, Urls, warcs, Changes, Gaps);
        Skipped = new SkipLog(database, Urls);
        FitCache();
        database.Begin();
    }

    /// <summary>Is raised for a page that is about to leave the catalog, for those who hold some of it in memory.</summary>
    public event Action<long>? Removing;

    /// <summary>Is raised for a page that shows an earlier version again.</summary>
    public event Action<long>? Restored;

    public FolderLayout Folder => folder ?? throw new InvalidOperationException("This crawl has no folder.");

    public FolderSchema Schema { get; }

    public NonCrawlUrls NonCrawl { get; }

    public Database Database { get; }

    public UrlIds Urls { get; }

    public VisitLog Visits { get; }

    public ChangeLog Changes { get; }

    public GapLog Gaps { get; }

    public SkipLog Skipped { get; }

    /// <summary>The WARC bytes past the last commit that opening the folder found.</summary>
    public long BytesMovedAside { get; }

    /// <exception cref="InputException">The folder is not ours, is in use, or is of a newer format.</exception>
    public static CatalogWriter Open(
        string path, FolderSchema schema, TimeProvider time, long warcSize = WarcFileSet.DefaultFileSize)
    {
        var folder = new FolderLayout(path);
        folder.RequireOursOrEmpty();
        Durable.CreateFolder(path);
        var folderLock = FolderLock.Take(folder);
        Database? database = null;
        try
        {
            database = Database.OpenToWrite(folder.Catalog, schema.Catalog);
            database.Script("PRAGMA wal_autocheckpoint = 8192; PRAGMA temp_store = MEMORY");

            // After a failed sync the log may be whole in memory only, and later commits must not rest on it.
            database.Script("PRAGMA wal_checkpoint(PASSIVE)");
            return new CatalogWriter(database, schema, folder, folderLock, new WarcFileSet(folder, database, time, warcSize));
        }
        catch
        {
            database?.Dispose();
            folderLock.Dispose();
            throw;
        }
    }

    /// <summary>A catalog with no folder and no archive. Nothing of it outlasts the process.</summary>
    public static CatalogWriter OpenTemporary(FolderSchema schema) => new(Database.OpenTemporary(schema.Catalog), schema);

    /// <summary>Makes an empty crawl folder where there is none yet. It takes no lock.</summary>
    /// <exception cref="InputException">The folder is not ours.</exception>
    public static FolderLayout Establish(string path, FolderSchema schema)
    {
        var folder = new FolderLayout(string.IsNullOrWhiteSpace(path) ? throw new InputException("Name a folder.") : path);
        folder.RequireOursOrEmpty();
        if (!folder.HoldsCrawl || IsUnfilled(folder.Catalog))
        {
            Durable.CreateFolder(path);
            Database.OpenToWrite(folder.Catalog, schema.Catalog).Dispose();
        }

        return folder;
    }

    /// <summary>Takes a page out of the catalog. Its visits stay until they are pruned.</summary>
    public void RemovePage(long urlId)
    {
        RemoveFindings(urlId);
        Gaps.Set(urlId, null);
        Database.Execute("DELETE FROM pages WHERE url_id = ?1", urlId);
        Database.Execute("DELETE FROM changes WHERE url_id = ?1", urlId);
    }

    /// <summary>
    /// Gives a URL's last visit the problem that only later responses have shown. Nothing else changes a visit.
    /// </summary>
    /// <returns>False if the visit had a problem or an error already.</returns>
    public bool MarkProblem(WebUrl url, Reason problem)
    {
        var urlId = Urls.Intern(url.Href);
        var visitId = Database.Number(
            """
            UPDATE visits SET error = ?2, error_detail = ?3
            WHERE id = (SELECT max(id) FROM visits WHERE url_id = ?1) AND role < 2 AND status < 400 AND error IS NULL RETURNING id
            """,
            urlId, problem.Code, problem.Detail);
        if (visitId is null)
        {
            return false;
        }

        Gaps.Set(urlId, problem.Code);
        if (Database.Number("SELECT 1 FROM pages WHERE url_id = ?1 AND visit_id = ?2", urlId, visitId) is null)
        {
            return true;
        }

        // If it has replaced a good version, that comes back.
        var hasReplaced = Database.Number("DELETE FROM changes WHERE visit_id = ?1 RETURNING kind", visitId) == (
            int)ChangeKind.Updated;
        if (hasReplaced && Database.Execute(
            $"""
            UPDATE pages SET visit_id = v.id, outcome = v.status FROM (
              SELECT id, status FROM visits v WHERE url_id = ?1 AND {Problems.SqlIsSuccess} AND error IS NULL ORDER BY id DESC LIMIT 1) v
            WHERE url_id = ?1
            """,
            urlId) > 0)
        {
            Restored?.Invoke(urlId);
            return true;
        }

        Database.Execute("UPDATE pages SET is_good = ?2 WHERE url_id = ?1", urlId, !Problems.HidesPage(problem.Code));
        RemoveFindings(urlId);
        return true;
    }

    /// <summary>Syncs the archive, and then makes all that was recorded durable in one step.</summary>
    public void Commit()
    {
        warcs?.Sync();
        lock (Database.Gate)
        {
            Database.Execute("COMMIT");
            FitCache();
            Database.Begin();
        }
    }

    /// <summary>How the catalog stands after its last commit. Nothing more can be written.</summary>
    public CrawlStatus LastStatus()
    {
        Database.Execute("ROLLBACK");
        return new CrawlStatus(Database, Schema, folder: null, isRunning: false);
    }

    /// <summary>Drops whatever is not committed.</summary>
    public void Dispose()
    {
        warcs?.Dispose();
        Database.Dispose();
        folderLock?.Dispose();
    }

    /// <summary>Its maker ended before it had stored the tables. Such a file has one page at most.</summary>
    private static bool IsUnfilled(string catalog)
    {
        if (new FileInfo(catalog).Length > PageSize)
        {
            return false;
        }

        using var database = Database.OpenIfFilled(catalog, CatalogTables.Format);
        return database is null;
    }

    private void RemoveFindings(long urlId)
    {
        Removing?.Invoke(urlId);
        foreach (var part in Schema.Parts)
        {
            part.Remove(Database, urlId);
        }
    }

    /// <summary>The cache is for the indexes, which grow with the URLs. A larger one would only fill with texts.</summary>
    private void FitCache()
    {
        var urls = Database.Number("SELECT max(id) FROM urls") ?? 0;
        var mebibytes = Math.Clamp((int)BitOperations.RoundUpToPowerOf2((ulong)urls / UrlsPerMebibyte), 8, LargestCacheMebibytes);
        if (mebibytes != cacheMebibytes)
        {
            Database.Script($"PRAGMA cache_size = -{(cacheMebibytes = mebibytes) << 10}");
        }
    }
}
