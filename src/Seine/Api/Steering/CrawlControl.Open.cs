namespace Seine.Steering;

public abstract partial class CrawlControl
{
    /// <summary>Steers the crawl in a folder.</summary>
    /// <exception cref="InputException">The folder holds no crawl, or one worker's part of a shared one.</exception>
    public static CrawlControl Open(string folder) => new FolderControl(folder, FeatureList.Schema);
}
