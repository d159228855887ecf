using Seine.Storage;

namespace Seine.Catalog;

/// <summary>The tables of <c>control.db</c>: what people change while a crawl runs. Any process may write to it.</summary>
internal static class ControlSchema
{
    /// <summary>The standing order of a paused crawl.</summary>
    public const string Paused = "paused";

    private const int ApplicationId = 0x5365_6963;

    private const string Steering = """
        CREATE TABLE orders(id INTEGER PRIMARY KEY, text TEXT NOT NULL);
        CREATE TABLE standing_orders(text TEXT PRIMARY KEY) WITHOUT ROWID;
        """;

    public static Schema Current { get; } = new("control file", ApplicationId, WatchTables.Control + AlertTables.Control + Steering);

    public static bool IsPaused(FolderLayout folder)
    {
        using var control = File.Exists(folder.Control) ? Database.OpenIfFilled(folder.Control, Current) : null;
        return control?.Number("SELECT 1 FROM standing_orders WHERE text = ?1", Paused) is not null;
    }
}
