using Seine.Catalog;
using Seine.Storage;

namespace Seine.Merging;

/// <summary>
/// Carries over the watches, the alerts and where they go. The first input that has watches keeps their ids and all that they
/// have seen. Those of a later one get new ids, and start afresh.
/// </summary>
internal static class CarriedWatches
{
    /// <summary>What the watches have seen. It is keyed by ids that only one input can keep.</summary>
    public static string[] Memory { get; } =
        ["watch_states", "watched_pages", "watch_views", "stories", "stories_told", "story_keys"];

    public static void Carry(VisitReplay from, CatalogWriter target, CancellationToken cancellation)
    {
        var path = from.Source.Layout.Control;
        using var source = File.Exists(path) ? Database.OpenIfFilled(path, ControlSchema.Current) : null;
        if (source is null)
        {
            return;
        }

        using var snapshot = source.Snapshot();
        using var control = Database.OpenToWrite(target.Folder.Control, ControlSchema.Current);
        using var transaction = control.Begin();
        var keepsIds = control.Number("SELECT 1 FROM watches") is null && source.Number("SELECT 1 FROM watches") is not null;
        foreach (var row in source.Query("SELECT id, owner, url, watch FROM watches ORDER BY id"))
        {
            control.Execute(
                "INSERT INTO watches SELECT iif(?5, ?1, NULL), ?2, ?3, ?4 "
                + "WHERE ?5 OR NOT EXISTS (SELECT 1 FROM watches WHERE owner = ?2 AND url = ?3 AND watch = ?4)",
                row.Long(0), row.Text(1), row.Text(2), row.Text(3), keepsIds);
        }

        foreach (var table in keepsIds ? Memory : [])
        {
            TableCopier.Copy(table, from.Source.Database, target.Database, from.Translations, cancellation);
        }

        var last = control.Number("SELECT max(serial) FROM alerts") ?? 0;
        Dictionary<string, Func<long, SqlValue>> renumbering = new() { ["serial"] = serial => last + serial };
        foreach (var table in (string[])["alerts", "deliveries", "notifications", "mail_server"])
        {
            TableCopier.Copy(table, source, control, renumbering, cancellation);
        }

        // An alert that an earlier input has too was passed over.
        control.Execute("DELETE FROM deliveries WHERE serial NOT IN (SELECT serial FROM alerts)");
        control.Execute(
            "UPDATE alerts SET alert = json_set(alert, '$.WatchId', NULL) WHERE serial > ?1 AND NOT ?2", last, keepsIds);
        transaction.Commit();
    }

    /// <summary>
    /// Recording a visit makes a page. So this takes out again those that have expired from their watches, and lets the crawl
    /// adopt a guest that is its own page in another input.
    /// </summary>
    public static void ReviewGuests(List<VisitReplay> replays, Database target)
    {
        const string Expired = "SELECT DISTINCT url_id FROM visits WHERE role < 2 AND url_id NOT IN (SELECT url_id FROM pages)";
        var doubtful = replays.SelectMany(replay => replay.Source.Database
            .All($"{Expired} UNION SELECT url_id FROM guests", row => row.Long(0)).Select(replay.UrlOf));
        foreach (var urlId in doubtful.Distinct())
        {
            var url = target.First("SELECT url FROM urls WHERE id = ?1", row => row.Text(0), urlId);
            var isGuest = replays.ConvertAll(replay => replay.Source.Database.Number(
                "SELECT id IN (SELECT url_id FROM guests) FROM urls JOIN pages ON url_id = id WHERE url = ?1", url));
            string[] tables = isGuest.Contains(0) ? ["guests"] : isGuest.Contains(1) ? [] : ["pages", "histories", "changes"];
            Array.ForEach(tables, table => target.Execute($"DELETE FROM {table} WHERE url_id = ?1", urlId));
        }
    }
}
