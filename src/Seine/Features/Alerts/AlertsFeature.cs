using Seine.Catalog;
using Seine.Crawling;
using Seine.Storage;

namespace Seine.Alerts;

/// <summary>Files and delivers the alerts that other features raise. It is listed after them.</summary>
internal sealed class AlertsFeature : IFeature
{
    private Outbox? outbox;

    public IReadOnlyList<string> CatalogVersions => [AlertTables.Script];

    public IReadOnlyList<string> ControlVersions => [AlertTables.Control];

    /// <summary>Starts to deliver alerts, those that earlier runs left included.</summary>
    public Outbox OutboxOf(CrawlContext context) =>
        outbox ??= new Outbox(context.Catalog, context.Options.Fetch, context.Options.Time, context.Options.OnNotice);

    public FeaturePlan Plan(CrawlPlan plan) => new(_ => outbox is null ? [] : [outbox]);

    /// <summary>Copies one control file's alerts, and where they go, into another.</summary>
    /// <param name="keepsWatchIds">The ids of the watches that raised them mean the same in the target.</param>
    public static void Copy(Database source, Database target, bool keepsWatchIds, CancellationToken cancellation)
    {
        var last = target.Number("SELECT max(serial) FROM alerts") ?? 0;
        Dictionary<string, Func<long, SqlValue>> renumbering = new() { ["serial"] = serial => last + serial };
        foreach (var table in (string[])["alerts", "deliveries", "notifications", "mail_server"])
        {
            TableCopier.Copy(table, source, target, renumbering, cancellation);
        }

        // An alert that an earlier input has too was passed over.
        target.Execute("DELETE FROM deliveries WHERE serial NOT IN (SELECT serial FROM alerts)");
        target.Execute(
            "UPDATE alerts SET alert = json_set(alert, '$.WatchId', NULL) WHERE serial > ?1 AND NOT ?2", last, keepsWatchIds);
    }
}
