using System.Numerics;
using Microsoft.Win32.SafeHandles;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>
/// A crawl folder, locked for writing. A transaction is always open: nothing is visible to readers, or survives a kill, until
/// <see cref="Commit"/>. Where threads share it, they hold the database's gate.
/// </summary>
internal sealed class CatalogWriter : IDisposable
{
    private const int UrlsPerMebibyte = 4_000;
    private const int LargestCacheMebibytes = 64;

    private readonly SafeFileHandle folderLock;
    private readonly WarcFileSet warcs;
    private int cacheMebibytes;

    private CatalogWriter(FolderLayout folder, SafeFileHandle folderLock, Database database, WarcFileSet warcs)
    {
        (Folder, this.folderLock, Database, this.warcs) = (folder, folderLock, database, warcs);
        BytesMovedAside = warcs.Recover();
        Urls = new UrlIds(database);
        Changes = new ChangeLog(database);
        Visits = new VisitLog(database, Urls, warcs, Changes);
        Skipped = new SkipLog(database, Urls);
        FitCache();
        database.Begin();
    }

    public FolderLayout Folder { get; }

    public Database Database { get; }

    public UrlIds Urls { get; }

    public VisitLog Visits { get; }

    public ChangeLog Changes { get; }

    public SkipLog Skipped { get; }

    /// <summary>The WARC bytes past the last commit that opening the folder found.</summary>
    public long BytesMovedAside { get; }

    /// <exception cref="InputException">The folder is not ours, is in use, or is of a newer format.</exception>
    public static CatalogWriter Open(string path, TimeProvider time, long warcSize = WarcFileSet.DefaultFileSize)
    {
        var folder = new FolderLayout(path);
        folder.RequireOursOrEmpty();
        Directory.CreateDirectory(path);
        var folderLock = FolderLock.Take(folder);
        Database? database = null;
        try
        {
            database = Database.OpenToWrite(folder.Catalog, CatalogSchema.Current);
            database.Script("PRAGMA wal_autocheckpoint = 8192; PRAGMA temp_store = MEMORY");
            return new CatalogWriter(folder, folderLock, database, new WarcFileSet(folder, database, time, warcSize));
        }
        catch
        {
            database?.Dispose();
            folderLock.Dispose();
            throw;
        }
    }

    /// <summary>Makes an empty crawl folder where there is none yet. It takes no lock.</summary>
    /// <exception cref="InputException">The folder is not ours.</exception>
    public static FolderLayout Establish(string path)
    {
        var folder = new FolderLayout(string.IsNullOrWhiteSpace(path) ? throw new InputException("Name a folder.") : path);
        folder.RequireOursOrEmpty();
        if (!folder.HoldsCrawl)
        {
            Directory.CreateDirectory(path);
            Database.OpenToWrite(folder.Catalog, CatalogSchema.Current).Dispose();
        }

        return folder;
    }

    /// <summary>Syncs the archive, and then makes all that was recorded durable in one step.</summary>
    public void Commit()
    {
        warcs.Sync();
        lock (Database.Gate)
        {
            Database.Execute("COMMIT");
            FitCache();
            Database.Begin();
        }
    }

    /// <summary>Drops whatever is not committed.</summary>
    public void Dispose()
    {
        warcs.Dispose();
        Database.Dispose();
        folderLock.Dispose();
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
