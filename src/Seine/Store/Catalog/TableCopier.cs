using Seine.Storage;

namespace Seine.Catalog;

/// <summary>
/// Carries over every table that a merge does not make afresh, so that a new one cannot be forgotten. A column is translated by
/// its name: <c>url_id</c> and the like. Of two rows with one key, that of the folder which ran last is kept.
/// </summary>
internal static class TableCopier
{
    /// <summary>Made by recording the visits or by queueing, or of use to one worker alone.</summary>
    private static readonly string[] NotCopied =
    [
        "urls", "visits", "pages", "payloads", "texts", "warc_files", "discarded_files", "changes", "rounds", "tallies", "runs",
        "settings", "hosts", "frontier", "tokens", "team", "exclusions", "gaps",
    ];

    public static List<string> In(Database database, FolderSchema schema) =>
    [
        .. database.All("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'", row => row.Text(0))
            .Except(NotCopied).Except(schema.Parts.SelectMany(part => part.NotCopied)),
    ];

    public static List<string> ColumnsOf(string table, Database database) =>
        database.All("SELECT name FROM pragma_table_info(?1)", row => row.Text(0), table);

    public static void Copy(
        string table, Database source, Database target, Dictionary<string, Func<long, SqlValue>> translations,
        CancellationToken cancellation)
    {
        if (!source.HasTable(table))
        {
            return;
        }

        var columns = ColumnsOf(table, target);
        var names = string.Join(", ", columns.Select(column => $"\"{column}\""));
        var insert = $"INSERT OR IGNORE INTO {table}({names}) VALUES ({string.Join(", ", columns.Select(_ => "?"))})";
        var translators = columns.ConvertAll(translations.GetValueOrDefault);
        foreach (var row in source.Query($"SELECT {names} FROM {table}"))
        {
            cancellation.ThrowIfCancellationRequested();
            var values = translators.Select(
                (translate, i) => translate is null || row.IsNull(i) ? row.Value(i) : translate(row.Long(i)));
            target.Execute(insert, [.. values]);
        }
    }
}
