using Seine.Catalog;

namespace Seine.Alerts;

public sealed partial class AlertDesk
{
    /// <summary>Opens a crawl folder, and makes an empty one if there is none.</summary>
    /// <exception cref="InputException">The folder holds something else.</exception>
    public static AlertDesk Open(string folder) => new(CatalogWriter.Establish(folder, FeatureList.Schema), FeatureList.Schema);
}
