using Seine.Storage;

namespace Seine.Merging;

/// <summary>
/// Carries over every table that a merge does not make afresh, so that a new one cannot be forgotten. A column is translated by
/// its name: <c>url_id</c> and the like. Of two rows with one key, that of the folder which ran last is kept.
/// </summary>
internal static class CarriedTables
{
    /// <summary>
    /// Made by recording the visits, by settling the groups or by queueing; or of use to one worker, or one folder's watches,
    /// alone.
    /// </summary>
    public static string[] NotCarried { get; } =
    [
        "urls", "visits", "pages", "payloads", "texts", "warc_files", "discarded_files", "changes", "rounds", "tallies", "runs",
        "settings", "sketches", "signatures", "holders", "contents", "grouping", "band_runs", "band_log", "band_removals",
        "duplicates", "groups", "mirrors", "hosts", "frontier", "tokens", "team", "matches", "outbox", "exclusions",
        "watch_states", "watched_pages", "watch_views", "stories", "stories_told", "story_keys", "leads", "link_model",
    ];

    public static Dictionary<string, Func<Replay, long, SqlValue>> Translations { get; } = new()
    {
        ["url_id"] = (from, id) => from.UrlOf(id),
        ["referrer_id"] = (from, id) => from.UrlOf(id),
        ["visit_id"] = (from, id) => from.VisitOf(id),
        ["text_id"] = (from, id) => from.TextOf(id),
    };

    public static IEnumerable<(string Table, List<string> Columns)> In(Database database) => database
        .All("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'", row => row.Text(0))
        .Except(NotCarried)
        .Select(table => (table, database.All("SELECT name FROM pragma_table_info(?1)", row => row.Text(0), table)));

    public static void Carry(Replay from, Database target, CancellationToken cancellation)
    {
        foreach (var (table, columns) in In(target))
        {
            var names = string.Join(", ", columns.Select(column => $"\"{column}\""));
            var insert = $"INSERT OR IGNORE INTO {table}({names}) VALUES ({string.Join(", ", columns.Select(_ => "?"))})";
            var translations = columns.ConvertAll(Translations.GetValueOrDefault);
            foreach (var row in from.Source.Database.Query($"SELECT {names} FROM {table}"))
            {
                cancellation.ThrowIfCancellationRequested();
                var values = translations.Select(
                    (translate, i) => translate is null || row.IsNull(i) ? row.Value(i) : translate(from, row.Long(i)));
                target.Execute(insert, [.. values]);
            }
        }
    }
}
