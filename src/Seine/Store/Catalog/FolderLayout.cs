namespace Seine.Catalog;

/// <summary>Where things lie in a crawl folder.</summary>
internal sealed record FolderLayout(string Root)
{
    public string Catalog => Path.Combine(Root, "crawl.db");

    public string Control => Path.Combine(Root, "control.db");

    public string Lock => Path.Combine(Root, "crawl.lock");

    public string Warcs => Path.Combine(Root, "warc");

    /// <summary>WARC bytes that the catalog does not cover. They are moved here, and never deleted.</summary>
    public string Uncommitted => Path.Combine(Root, "uncommitted");

    public string Feeds => Path.Combine(Root, "feeds");

    public bool HoldsCrawl => File.Exists(Catalog);

    /// <summary>A catalog may come from anyone, so a name in it cannot lead out of the folder.</summary>
    public string Warc(string name) => Path.Combine(Warcs, Path.GetFileName(name));

    /// <summary>Whether a path is one of the crawl's own files, which no output may replace.</summary>
    public bool Owns(string path) => Path.GetRelativePath(Root, path).Split(Path.DirectorySeparatorChar)[0] is var top
        && (top is "warc" or "uncommitted" or "crawl.lock"
            || top.Split('-')[0] is "crawl.db" or "control.db" or "search.db" or "browse.db");

    /// <summary>Pruning may delete the file meanwhile, which Windows allows only if its readers do.</summary>
    public FileStream OpenWarc(string name) =>
        new(Warc(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <exception cref="InputException">Something else lives here.</exception>
    public void RequireOursOrEmpty()
    {
        if (File.Exists(Root))
        {
            throw new InputException($"{Root} is a file. Name a new or empty folder for the crawl.");
        }

        if (!HoldsCrawl && Directory.Exists(Root)
            && Directory.EnumerateFileSystemEntries(Root).FirstOrDefault(IsForeign) is { } entry)
        {
            throw new InputException(
                $"{Root} is not a Seine crawl folder: it holds {Path.GetFileName(entry)} and no crawl.db. "
                + "Name a new or empty folder.");
        }
    }

    /// <exception cref="InputException">There is no crawl here.</exception>
    public void RequireCrawl()
    {
        if (!HoldsCrawl)
        {
            var cause = Path.Exists(Root) ? "is not a Seine crawl folder: it has no crawl.db" : "does not exist";
            throw new InputException($"{Root} {cause}. Name the folder that was given to CrawlOptions.Folder.");
        }
    }

    // What file managers and fresh file systems leave in an empty folder, and what a crawl can leave before its catalog.
    private static bool IsForeign(string entry) =>
        Path.GetFileName(entry) is not (
            "crawl.lock" or "crawl.db-journal" or ".DS_Store" or "Thumbs.db" or "desktop.ini" or "lost+found" or ".gitkeep");
}
