using Microsoft.Win32.SafeHandles;

namespace Seine.Disks;

/// <summary>
/// Changes to files that no power cut undoes once the call has returned. A file's bytes and its name are separate: the name
/// belongs to its folder, which needs a sync of its own. Each call throws <see cref="SeineException"/> if the disk refuses.
/// </summary>
internal static class Durable
{
    private const int TriesOnWindows = 10;

    /// <summary>After a failure the bytes may be gone though a second sync succeeds, so the caller gives the file up.</summary>
    public static void Sync(SafeFileHandle file, string path) => DiskFault.Guard(path, () => SystemCalls.Sync(file));

    public static void Sync(FileStream file, string path)
    {
        DiskFault.Guard(path, file.Flush);
        Sync(file.SafeFileHandle, path);
    }

    /// <summary>Saves the names that were made, changed or removed in a folder.</summary>
    public static void SyncFolder(string path) => DiskFault.Guard(path, () => SystemCalls.SyncFolder(Path.GetFullPath(path)));

    /// <summary>Saves the name of a new file or folder.</summary>
    public static void SyncName(string path) => SyncFolder(FolderOf(path));

    /// <summary>
    /// Makes a folder and those above it, each durable before the next. The deepest that exists is synced too, since its maker
    /// may have been killed.
    /// </summary>
    public static void CreateFolder(string path)
    {
        if (!Directory.Exists(path))
        {
            if (FolderOf(path) != Path.GetFullPath(path))
            {
                CreateFolder(FolderOf(path));
            }

            DiskFault.Guard(path, () => Directory.CreateDirectory(path));
        }

        SyncName(path);
    }

    /// <summary>Renames a synced file or folder, in place of any file of that name.</summary>
    public static void Move(string from, string to)
    {
        Rename(from, to);
        SyncName(to);
        if (FolderOf(from) != FolderOf(to))
        {
            SyncName(from);
        }
    }

    /// <summary>The same, where the caller syncs the folder after many.</summary>
    public static void Rename(string from, string to) =>
        WhenClosed(to, () => SystemCalls.Rename(Path.GetFullPath(from), Path.GetFullPath(to)));

    /// <summary>Deletes a file, or a folder with all in it, if it is there.</summary>
    public static void Delete(string path)
    {
        if (Path.Exists(path))
        {
            WhenClosed(path, Directory.Exists(path) ? () => Directory.Delete(path, recursive: true) : () => File.Delete(path));
            SyncName(path);
        }
    }

    public static string FolderOf(string path) =>
        Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))) ?? Path.GetFullPath(path);

    // Windows neither renames nor deletes a file that another program has open, as a virus scanner has for a moment.
    private static void WhenClosed(string path, Action change) => DiskFault.Guard(path, () =>
    {
        for (var tried = 1; ; tried++)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (OperatingSystem.IsWindows() && tried < TriesOnWindows && IsInUse(error))
            {
                Thread.Sleep(25 * tried);
            }
        }
    });

    // ERROR_ACCESS_DENIED and ERROR_SHARING_VIOLATION.
    private static bool IsInUse(Exception error) => error.HResult is unchecked((int)0x80070005) or unchecked((int)0x80070020);
}
