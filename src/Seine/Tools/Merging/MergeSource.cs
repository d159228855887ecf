using Seine.Catalog;
using Seine.Crawling;
using Seine.Storage;

namespace Seine.Merging;

/// <summary>
/// One folder as it stood when it was opened, even if its worker is still running. Not a byte of it is changed.
/// </summary>
internal sealed class MergeSource : IDisposable
{
    private MergeSource(FolderLayout layout)
    {
        (Layout, Database) = (layout, Database.OpenUntouched(layout.Catalog, CatalogTables.Format));
        Database.Snapshot();
        LastRun = RunLog.Last(Database);
    }

    public FolderLayout Layout { get; }

    public Database Database { get; }

    public CrawlRun? LastRun { get; }

    public CrawlOptions Options => RememberedSettings.Read(Database, Layout.Root);

    /// <summary>Those that were added while it ran.</summary>
    public List<string> Exclusions => Database.All("SELECT pattern FROM exclusions", row => row.Text(0));

    /// <summary>Each folder once, and the one that ran last first. The caller disposes of them.</summary>
    /// <exception cref="InputException">There is none, or one holds no crawl.</exception>
    public static List<MergeSource> OpenAll(IEnumerable<string> folders)
    {
        List<MergeSource> sources = [];
        try
        {
            foreach (var layout in folders.Select(path => new FolderLayout(path)))
            {
                layout.RequireCrawl();
                sources.AddRange(sources.Exists(source => source.IsIn(layout)) ? [] : [new MergeSource(layout)]);
            }
        }
        catch
        {
            sources.ForEach(source => source.Dispose());
            throw;
        }

        return sources is []
            ? throw new InputException("Name the crawl folders to read.")
            : [.. sources.OrderByDescending(source => source.LastRun?.SavedAt)];
    }

    public bool IsIn(FolderLayout other) => Path.GetRelativePath(other.Root, Layout.Root) == ".";

    public long LastIdOf(string table) => Database.Number($"SELECT max(id) FROM {table}") ?? 0;

    public void Dispose() => Database.Dispose();
}
