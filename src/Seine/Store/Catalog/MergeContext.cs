using Seine.Crawling;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>A merge, as the features see it.</summary>
/// <param name="Inputs">The one that ran last comes first.</param>
/// <param name="Options">Those that the merged folder remembers.</param>
internal sealed record MergeContext(
    IReadOnlyList<MergeInput> Inputs, CatalogWriter Target, CrawlOptions Options, CancellationToken Cancellation);

/// <param name="Translations">What a column's ids have become in the merged folder, by the column's name.</param>
internal sealed record MergeInput(
    FolderLayout Layout, Database Catalog, Func<long, long> UrlIdOf, Dictionary<string, Func<long, SqlValue>> Translations);
