using System.IO.Compression;

namespace Seine.Storage;

/// <summary>
/// A file that takes its name only when it is whole, so that a failure or a kill never destroys the one before it.
/// </summary>
internal static class OutputFile
{
    /// <summary>The path that stands for standard output.</summary>
    public const string Standard = "-";

    public const string DraftExtension = ".part";

    private const int BufferSize = 1 << 16;

    public static bool IsGzip(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    public static string DraftOf(string path) => $"{path}.{Environment.ProcessId}{DraftExtension}";

    /// <exception cref="InputException">No file can be made at the path.</exception>
    /// <exception cref="SeineException">The disk refuses a write.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        if (path == Standard)
        {
            using var output = new BufferedStream(Console.OpenStandardOutput(), BufferSize);
            write(output);
            return;
        }

        if (path.Length == 0 || Directory.Exists(path))
        {
            var fault = path.Length == 0 ? "The path is empty" : $"{path} is a folder";
            throw new InputException($"{fault}. Name a file to write.");
        }

        // A device, a pipe or a link must be written through, and not replaced.
        var inPlace = new FileInfo(path) is { Exists: true, Length: 0 } or { LinkTarget: not null };
        var draft = Path.GetFullPath(inPlace ? path : DraftOf(path));
        try
        {
            using (var file = Create(draft, path))
            {
                write(file);
            }

            if (!inPlace)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        catch (IOException error) when (error.Message.Contains(draft, StringComparison.Ordinal))
        {
            throw DiskFault.Of(path, new IOException(error.Message.Replace(draft, path), error.HResult));
        }
        finally
        {
            if (!inPlace && File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>The same, through gzip if the name ends with <c>.gz</c>.</summary>
    public static void WritePacked(string path, Action<Stream> write) => Write(path, file =>
    {
        using var gzip = IsGzip(path) ? new BufferedStream(new GZipStream(file, CompressionLevel.Optimal), BufferSize) : null;
        write(gzip ?? file);
    });

    private static FileStream Create(string draft, string path)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(draft)!);
            return new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, BufferSize);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var reason = error is UnauthorizedAccessException ? "permission is denied." : error.Message.Replace(draft, path);
            throw new InputException($"Cannot write '{path}': {reason} Name another path.", error);
        }
    }
}
