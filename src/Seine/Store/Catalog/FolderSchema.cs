using Seine.Storage;

namespace Seine.Catalog;

/// <summary>A crawl folder's tables: the store's own, and those of the features that it is given.</summary>
internal sealed class FolderSchema(IReadOnlyList<IFolderPart> parts)
{
    public IReadOnlyList<IFolderPart> Parts => parts;

    public Schema Catalog => Join(CatalogTables.Format, CatalogTables.Versions, part => part.CatalogVersions);

    public Schema Control => Join(ControlTables.Format, ControlTables.Versions, part => part.ControlVersions);

    public PageRows Pages => field ??= new([.. parts.Select(part => part.PageExtension).OfType<PageExtension>()]);

    private Schema Join(FileFormat format, string[] own, Func<IFolderPart, IReadOnlyList<string>> shareOf) => new(
        format.Name, format.ApplicationId,
        [.. own.Select(
            (script, version) => script + string.Concat(parts.Select(part => shareOf(part).ElementAtOrDefault(version))))]);
}
