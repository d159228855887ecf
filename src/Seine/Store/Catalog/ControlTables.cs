using Seine.Storage;

namespace Seine.Catalog;

/// <summary><c>control.db</c> holds what people change while a crawl runs. Any process may write to it.</summary>
internal static class ControlTables
{
    /// <summary>The standing order of a paused crawl.</summary>
    public const string Paused = "paused";

    private const string Steering = """
        CREATE TABLE orders(id INTEGER PRIMARY KEY, text TEXT NOT NULL);
        CREATE TABLE standing_orders(text TEXT PRIMARY KEY) WITHOUT ROWID;
        """;

    public static FileFormat Format { get; } = new("control file", 0x5365_6963, Version: 1);

    /// <inheritdoc cref="CatalogTables.Versions"/>
    public static string[] Versions { get; } = [Steering];

    public static bool IsPaused(FolderLayout folder)
    {
        using var control = File.Exists(folder.Control) ? Database.OpenIfFilled(folder.Control, Format) : null;
        return control?.Number("SELECT 1 FROM standing_orders WHERE text = ?1", Paused) is not null;
    }
}
