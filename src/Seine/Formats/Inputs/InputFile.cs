namespace Seine.Inputs;

/// <summary>One file of the inputs, or one crawl folder.</summary>
/// <param name="path">The path as the user would write it, which is also a document's id.</param>
/// <param name="storedAt">Where its bytes are: for a pipe, a copy.</param>
internal sealed class InputFile(string path, FileInfo storedAt)
{
    private readonly DateTime written = storedAt.LastWriteTimeUtc;

    public string Path => path;

    public string StoredAt => storedAt.FullName;

    public long Length { get; } = storedAt.Exists ? storedAt.Length : 0;

    /// <summary>Its path in a folder of kept files.</summary>
    public string RelativePath { get; init; } = path == "-" ? "stdin" : System.IO.Path.GetFileName(path);

    /// <summary>It was found in a folder, so it is passed over if it cannot be read. One that was named is an error.</summary>
    public bool WasFound { get; init; }

    /// <summary>Null until it has been looked at.</summary>
    public InputFormat? Format { get; set; }

    /// <summary>How many records its last reading gave.</summary>
    public long Records { get; set; }

    public bool HasChanged =>
        new FileInfo(StoredAt) is var now && (!now.Exists || (now.Length, now.LastWriteTimeUtc) != (Length, written));

    // A named pipe in a folder has no length, and opening it would wait for ever.
    public Stream Open() => Length == 0 && storedAt.Exists ? Stream.Null : TextFile.Open(StoredAt);
}
