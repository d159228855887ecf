using Seine.Storage;

namespace Seine.Catalog;

/// <summary>The catalog's running counts.</summary>
internal sealed class CatalogCounts
{
    public CatalogCounts(Database database)
    {
        foreach (var row in database.Query(
            "SELECT kind, name, count FROM tallies WHERE kind IN ('pages', 'skipped') AND count > 0 ORDER BY count DESC, name"))
        {
            var (kind, name, count) = (row.Text(0), row.Text(1), row.Long(2));
            if (int.TryParse(name, out var status))
            {
                Statuses[status] = count;
            }
            else
            {
                (kind == "skipped" ? Skipped : Failures)[name] = count;
            }
        }
    }

    public Dictionary<int, long> Statuses { get; } = [];

    public Dictionary<string, long> Failures { get; } = [];

    public Dictionary<string, long> Skipped { get; } = [];

    public long Errors => Failures.Values.Sum() + Statuses.Where(status => status.Key >= 400).Sum(status => status.Value);
}
