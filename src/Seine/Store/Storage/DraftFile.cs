using System.Text;
using Seine.Disks;

namespace Seine.Storage;

/// <summary>
/// An output while it is written. It lies beside its target, which for a symbolic link is the file that the link leads to.
/// Disposing it before <see cref="Publish"/> leaves the target as it was.
/// </summary>
internal sealed class DraftFile : IDisposable
{
    private const int BufferSize = 1 << 16;

    private readonly string path;
    private readonly string target;
    private readonly string draft;
    private readonly FileStream file;
    private bool isPublished;

    /// <param name="madeFolders">Those that are known to be durable. This file's is added.</param>
    /// <exception cref="InputException">No file can be made at the path.</exception>
    public DraftFile(string path, HashSet<string> madeFolders)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            var fault = path.Length == 0 ? "The path is empty" : $"{path} is a folder";
            throw new InputException($"{fault}. Name a file to write.");
        }

        (this.path, target, draft) = (path, path, path);
        try
        {
            var (full, real) = (Path.GetFullPath(path), SymbolicLinks.Resolve(path));
            target = IsDevice(full) || IsDevice(real) ? full : real;

            // A device or a pipe must be written through, and looks like an empty file.
            var inPlace = IsDevice(full) || IsDevice(real) || new FileInfo(real) is { Exists: true, Length: 0 };
            draft = inPlace ? target : NameFor(real);
            if (Folder is { } folder && madeFolders.Add(folder))
            {
                Durable.CreateFolder(folder);
            }

            file = new FileStream(draft, Creation());
        }
        catch (Exception error) when (CauseOf(error) is { } cause)
        {
            var reason = cause is UnauthorizedAccessException ? "permission is denied." : cause.Message.Replace(draft, path);
            throw DiskFault.IsOfTheDisk(cause)
                ? DiskFault.Of(path, cause)
                : new InputException($"Cannot write '{path}': {reason} Name another path.", cause);
        }
    }

    /// <summary>Where it lies, unless it is a device.</summary>
    private string? Folder => IsDevice(target) ? null : Durable.FolderOf(target);

    /// <summary>A name beside the path, shortened where the usual one would pass the limit of 255 bytes.</summary>
    public static string NameFor(string path) =>
        (Encoding.UTF8.GetByteCount(Path.GetFileName(path)) is > 230 and <= 255
            ? Path.Join(Path.GetDirectoryName(path), Path.GetRandomFileName())
            : path)
        + $".{Environment.ProcessId}{OutputFile.DraftExtension}";

    /// <param name="write">Leaves the stream open.</param>
    public void Fill(Action<Stream> write)
    {
        try
        {
            write(file);
            file.Flush();
        }
        catch (IOException error) when (error.Message.Contains(draft, StringComparison.Ordinal))
        {
            throw DiskFault.Of(path, new IOException(error.Message.Replace(draft, path), error.HResult));
        }
    }

    public void Sync()
    {
        if (file.CanSeek)
        {
            Durable.Sync(file, path);
        }
    }

    /// <summary>Gives the synced file its name, which lasts once its folder is synced. Windows needs it closed first.</summary>
    public void Publish()
    {
        file.Dispose();
        if (draft != target)
        {
            Durable.Rename(draft, target);
        }

        isPublished = true;
    }

    public void Dispose()
    {
        if (isPublished)
        {
            return;
        }

        var wasEmptyFile = draft == target && !IsDevice(target) && file.CanSeek;
        Quietly(file.Dispose);
        if (draft != target)
        {
            Quietly(() => File.Delete(draft));
        }
        else if (wasEmptyFile)
        {
            Quietly(() => File.WriteAllBytes(target, []));
        }
    }

    private static bool IsDevice(string fullPath) =>
        Array.Exists(["/dev/", "/proc/", @"\\.\"], start => fullPath.StartsWith(start, StringComparison.Ordinal))
        && !fullPath.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static Exception? CauseOf(Exception? error) => error switch
    {
        SeineException => CauseOf(error.InnerException),
        IOException or UnauthorizedAccessException => error,
        _ => null,
    };

    // The failure that led here is the one to report.
    private static void Quietly(Action clearUp)
    {
        try
        {
            clearUp();
        }
        catch (Exception error) when (DiskFault.IsOne(error))
        {
        }
    }

    // A private file stays private when it is replaced.
    private FileStreamOptions Creation()
    {
        FileStreamOptions options =
            new() { Mode = FileMode.Create, Access = FileAccess.Write, Share = FileShare.ReadWrite, BufferSize = BufferSize };
        if (!OperatingSystem.IsWindows() && draft != target && File.Exists(target))
        {
            options.UnixCreateMode = File.GetUnixFileMode(target);
        }

        return options;
    }
}
