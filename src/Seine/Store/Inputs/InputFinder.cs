namespace Seine.Inputs;

/// <summary>Turns what the user named into files, in a fixed order. It owns the copies of pipes, which are read twice.</summary>
internal sealed class InputFinder(Action<InputProblem> onProblem, CancellationToken cancellation) : IDisposable
{
    private static readonly EnumerationOptions Visible = new() { IgnoreInaccessible = false };

    private DirectoryInfo? copies;

    /// <exception cref="InputException">An input does not exist or cannot be read.</exception>
    public List<InputFile> Find(IReadOnlyList<string> inputs)
    {
        // With several inputs, the kept files of a folder go under its name.
        var files = inputs.Distinct().SelectMany(input => Directory.Exists(input)
            ? Walk(input, inputs.Count > 1 ? new DirectoryInfo(input).Name : "", isNamed: true)
            : [Named(input)]);
        return [.. files.DistinctBy(file => Path.GetFullPath(file.Path))];
    }

    public void Dispose() => copies?.Delete(recursive: true);

    private InputFile Named(string path)
    {
        using var stream = path is "-" or "" || new FileInfo(path) is not { Exists: true, Length: > 0, LinkTarget: null }
            ? Cancellably(() => TextFile.Open(path))
            : TextFile.Open(path);
        if (stream.CanSeek)
        {
            return new(path, Target(new(path)));
        }

        copies ??= Directory.CreateTempSubdirectory("seine-");
        var copy = Path.Combine(copies.FullName, Path.GetRandomFileName());
        using (var file = File.Create(copy))
        {
            var buffer = new byte[1 << 16];
            while (Cancellably(() => stream.Read(buffer)) is > 0 and var length)
            {
                file.Write(buffer, 0, length);
            }
        }

        return new(path, new(copy));
    }

    /// <summary>Opening a pipe and reading it wait for its writer, and the system lets nobody cancel that.</summary>
    private T Cancellably<T>(Func<T> wait) =>
        cancellation.CanBeCanceled ? Task.Run(wait, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult() : wait();

    private List<InputFile> Walk(string folder, string relativePath, bool isNamed)
    {
        if (CrawlSource.CatalogOf(folder) is { Exists: true } catalog)
        {
            return [new(folder, catalog) { Format = InputFormat.Crawl, RelativePath = Path.Join(relativePath, "pages.jsonl") }];
        }

        var files = new List<InputFile>();
        try
        {
            var entries = new DirectoryInfo(folder).GetFileSystemInfos("*", Visible);
            foreach (var entry in entries.OrderBy(entry => entry.Name, StringComparer.Ordinal))
            {
                var (path, relative) = (Path.Join(folder, entry.Name), Path.Join(relativePath, entry.Name));
                if (entry is FileInfo file)
                {
                    files.Add(new(path, Target(file)) { RelativePath = relative, WasFound = true });
                }
                else if (entry.LinkTarget is null)
                {
                    files.AddRange(Walk(path, relative, isNamed: false));
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            onProblem(isNamed ? throw new InputException(error.Message, error) : new(folder, 0, error.Message));
        }

        return files;
    }

    private static FileInfo Target(FileInfo file)
    {
        try
        {
            return file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file;
        }
        catch (IOException)
        {
            // A loop of links, which is reported when it is opened.
            return file;
        }
    }
}
