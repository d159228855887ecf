using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>Questions about the groups of duplicates, for a reader of the catalog.</summary>
internal static class GroupingQueries
{
    public static bool IsSettled(Database catalog) => catalog.Number("SELECT settled_with IS NOT NULL FROM grouping") == 1;
}
