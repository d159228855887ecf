namespace Seine.Catalog;

public sealed partial class CrawlFolder
{
    /// <summary>Opens the folder that a crawl was stored in.</summary>
    /// <exception cref="InputException">The folder holds no crawl, or one of a newer format.</exception>
    public static CrawlFolder Open(string path) => new(new FolderLayout(path), FeatureList.Schema);
}
