using System.IO.Compression;

namespace Seine.Storage;

/// <summary>
/// A file that takes its name only when it is whole, so that no failure, kill or power cut destroys the one before it.
/// </summary>
internal static class OutputFile
{
    /// <summary>The path that stands for standard output.</summary>
    public const string Standard = "-";

    public const string DraftExtension = ".part";

    private const int BufferSize = 1 << 16;

    public static bool IsGzip(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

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

        using var batch = new OutputBatch();
        batch.Write(path, write);
        batch.Commit();
    }

    /// <summary>The same, through gzip if the name ends with <c>.gz</c>.</summary>
    public static void WritePacked(string path, Action<Stream> write) => Write(path, file =>
    {
        using var gzip = IsGzip(path)
            ? new BufferedStream(new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true), BufferSize)
            : null;
        write(gzip ?? file);
    });
}
