using Seine.Storage;

namespace Seine.Catalog;

/// <summary>What a feature keeps in a crawl folder, and its part in the jobs that concern the whole folder.</summary>
internal interface IFolderPart
{
    /// <summary>Its share of each format version of <c>crawl.db</c>, from version 1. A released one never changes.</summary>
    IReadOnlyList<string> CatalogVersions => [];

    /// <summary>The same for <c>control.db</c>.</summary>
    IReadOnlyList<string> ControlVersions => [];

    /// <summary>What it adds to each <see cref="Page"/> that is read.</summary>
    PageExtension? PageExtension => null;

    /// <summary>Its tables that a merge must not copy row by row, because <see cref="Merge"/> or nothing refills them.</summary>
    IReadOnlyList<string> NotCopied => [];

    /// <summary>Runs when the visits and the other tables are merged, before the new frontier is made.</summary>
    void Merge(MergeContext merge)
    {
    }

    /// <summary>Drops what belonged to the visits and texts that pruning has removed.</summary>
    void Prune(Database catalog)
    {
    }

    /// <summary>Drops what belongs to a page that is leaving the catalog.</summary>
    void Remove(Database catalog, long urlId)
    {
    }

    /// <summary>Says what is wrong with its tables.</summary>
    IEnumerable<string> Verify(Database catalog) => [];

    /// <summary>Fills in its part of a status that is being made.</summary>
    void Report(Database catalog, CrawlStatus status)
    {
    }

    Explanation Explain(Database catalog, long urlId, Explanation explanation) => explanation;
}

/// <summary>A feature's part in the query that reads pages. It may use <c>pages p</c> and <c>visits v</c>.</summary>
/// <param name="Read">Completes a page from its columns, given the place of the first.</param>
internal sealed record PageExtension(string[] Columns, string Joins, Func<Page, Row, int, Page> Read)
{
    /// <summary>What must hold of a page for <see cref="PageFilter.Unique"/>.</summary>
    public string? IsUnique { get; init; }
}
