using Seine.Alerts;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Storage;

namespace Seine.Watching;

/// <summary>Standing interests in pages, which raise alerts when the pages change.</summary>
internal sealed class WatchesFeature(AlertsFeature alerts) : IFeature
{
    public IReadOnlyList<string> CatalogVersions => [WatchTables.Script];

    public IReadOnlyList<string> ControlVersions => [WatchTables.Control];

    /// <summary>What the watches have seen. It is keyed by ids that only one input of a merge can keep.</summary>
    public IReadOnlyList<string> NotCopied =>
        ["watch_states", "watched_pages", "watch_views", "stories", "stories_told", "story_keys"];

    public FeaturePlan Plan(CrawlPlan plan) => new(context =>
    {
        WatchedPages.ForgetUnused(context.Database);
        return [];
    });

    public WatchJob JobFor(CrawlContext context, WatchList list, WatchMode mode) =>
        new(context, list, mode, alerts.OutboxOf(context));

    /// <summary>
    /// The first input that has watches keeps their ids and all that they have seen. Those of a later one get new ids, and start
    /// afresh. Their alerts come along.
    /// </summary>
    public void Merge(MergeContext merge)
    {
        foreach (var input in merge.Inputs.Where(input => File.Exists(input.Layout.Control)))
        {
            using var source = Database.OpenIfFilled(input.Layout.Control, ControlTables.Format);
            if (source is not null)
            {
                Copy(source, input, merge);
            }
        }
    }

    private void Copy(Database source, MergeInput input, MergeContext merge)
    {
        using var snapshot = source.Snapshot();
        using var control = Database.OpenToWrite(merge.Target.Folder.Control, merge.Target.Schema.Control);
        using var transaction = control.Begin();
        var keepsIds = control.Number("SELECT 1 FROM watches") is null && source.Number("SELECT 1 FROM watches") is not null;
        foreach (var row in source.Query("SELECT id, owner, url, watch FROM watches ORDER BY id"))
        {
            control.Execute(
                "INSERT INTO watches SELECT iif(?5, ?1, NULL), ?2, ?3, ?4 "
                + "WHERE ?5 OR NOT EXISTS (SELECT 1 FROM watches WHERE owner = ?2 AND url = ?3 AND watch = ?4)",
                row.Long(0), row.Text(1), row.Text(2), row.Text(3), keepsIds);
        }

        foreach (var table in keepsIds ? NotCopied : [])
        {
            TableCopier.Copy(table, input.Catalog, merge.Target.Database, input.Translations, merge.Cancellation);
        }

        AlertsFeature.Copy(source, control, keepsIds, merge.Cancellation);
        transaction.Commit();
    }
}
