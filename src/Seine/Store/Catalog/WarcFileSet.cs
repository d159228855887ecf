using Seine.Archiving;
using Seine.Disks;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>
/// The folder's WARC files, and how much of each is committed. A length reaches the catalog only after those bytes are on the
/// disk, so the catalog never points past the archive. Bytes beyond it are moved aside before anything more is written.
/// </summary>
internal sealed class WarcFileSet(FolderLayout folder, Database database, TimeProvider time, long fileSize) : IDisposable
{
    public const long DefaultFileSize = 1_000_000_000;

    private WarcFileWriter? current;
    private long currentId;

    /// <summary>Returns how many bytes were moved aside.</summary>
    public long Recover()
    {
        long moved = 0;
        Durable.CreateFolder(folder.Warcs);
        ClearDiscarded(folder, database);
        foreach (var file in new DirectoryInfo(folder.Warcs).GetFiles("*.warc.gz"))
        {
            var committed = database.Number("SELECT length FROM warc_files WHERE name = ?1", file.Name);
            if (committed is null || file.Length > committed)
            {
                moved += file.Length - (committed ?? 0);
                MoveAside(file, committed ?? 0);
            }
        }

        return moved;
    }

    /// <summary>
    /// Deletes the files that pruning has replaced or left unfinished, unless the catalog lacks one that it needs.
    /// </summary>
    public static void ClearDiscarded(FolderLayout folder, Database database)
    {
        var discarded = database.All("SELECT name FROM discarded_files EXCEPT SELECT name FROM warc_files", row => row.Text(0));
        if (discarded.Count > 0
            && database.All("SELECT name FROM warc_files", row => folder.Warc(row.Text(0))).TrueForAll(File.Exists))
        {
            // The commit that discarded them can be read even if its writer died before the sync.
            database.SyncLog();
            discarded.ForEach(name => Durable.Delete(folder.Warc(name)));
            database.Execute("DELETE FROM discarded_files");
        }
    }

    /// <summary>Appends records that belong together to one file, and returns where the first starts.</summary>
    public (long FileId, long Offset) Append(params ReadOnlySpan<byte[]> records)
    {
        if (current is null || current.Length >= fileSize)
        {
            Sync();
            current?.Dispose();
            current = Open();
        }

        var offset = current.Length;
        foreach (var record in records)
        {
            current.Append(record);
        }

        return (currentId, offset);
    }

    /// <summary>Puts every record on the disk, and notes the length for the commit that follows.</summary>
    public void Sync()
    {
        current?.Sync();
        lock (database.Gate)
        {
            database.Execute("UPDATE warc_files SET length = ?2 WHERE id = ?1 AND length <> ?2", currentId, current?.Length);
        }
    }

    public void Dispose() => current?.Dispose();

    private WarcFileWriter Open()
    {
        var now = time.GetUtcNow();
        var (lastId, name, length) = database.First(
            "SELECT id, name, length FROM warc_files ORDER BY id DESC LIMIT 1",
            row => (row.Long(0), row.TextOrNull(1), row.Long(2)));
        currentId = lastId;

        // A file that the user has moved away or cut short is never written to again.
        if (name is null || length >= fileSize
            || new FileInfo(folder.Warc(name)) is not { Exists: true } file || file.Length != length)
        {
            name = WarcFileWriter.NewName(now, ++currentId);
            database.Execute("INSERT INTO warc_files VALUES (?1, ?2, 0)", currentId, name);
        }

        return new WarcFileWriter(folder.Warc(name), now);
    }

    private void MoveAside(FileInfo file, long committed)
    {
        Durable.CreateFolder(folder.Uncommitted);
        var target = Enumerable.Range(1, int.MaxValue)
            .Select(serial => Path.Combine(folder.Uncommitted, $"{file.Name}.from-{committed}.{serial}"))
            .First(path => !File.Exists(path));
        if (committed == 0)
        {
            Durable.Move(file.FullName, target);
            return;
        }

        using var source = file.Open(FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        source.Position = committed;
        OutputFile.Write(target, source.CopyTo);
        DiskFault.Guard(file.FullName, () => source.SetLength(committed));
        Durable.Sync(source, file.FullName);
    }
}
