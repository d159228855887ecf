using Seine.Catalog;

namespace Seine.Watching;

public sealed partial class WatchList
{
    /// <summary>Opens a crawl folder, and makes an empty one if there is none.</summary>
    /// <exception cref="InputException">The folder holds something else.</exception>
    public static WatchList Open(string folder) => new(CatalogWriter.Establish(folder, FeatureList.Schema), FeatureList.Schema);
}
