namespace Seine.Crawling;

/// <summary>
/// Learns something from each page, and keeps it by <see cref="FetchedPage.Emit"/>. Many threads call it at once.
/// </summary>
public interface IPageAnalyser
{
    /// <summary>Tells its items from those of other analysers. By default, the name of its class.</summary>
    string Name => GetType().Name;

    /// <summary>Reads a page that answered with a 2xx status. If it throws, the page fails with its message.</summary>
    Task AnalyseAsync(FetchedPage page);
}
