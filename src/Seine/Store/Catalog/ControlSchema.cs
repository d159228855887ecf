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

    // A key is a browser's session, which expires, or an API token, which has a label. Only hashes are kept.
    private const string Accounts = """
        CREATE TABLE accounts(name TEXT PRIMARY KEY, is_admin INTEGER NOT NULL, password TEXT NOT NULL) WITHOUT ROWID;
        CREATE TABLE account_keys(
          id INTEGER PRIMARY KEY AUTOINCREMENT, hash BLOB NOT NULL UNIQUE, name TEXT NOT NULL, label TEXT,
          made_at INTEGER NOT NULL, expires_at INTEGER);
        CREATE INDEX keys_by_account ON account_keys(name);
        """;

    public static Schema Current { get; } =
        new("control file", ApplicationId, WatchTables.Control + AlertTables.Control + Steering + Accounts);

    public static bool IsPaused(FolderLayout folder)
    {
        using var control = File.Exists(folder.Control) ? Database.OpenIfFilled(folder.Control, Current) : null;
        return control?.Number("SELECT 1 FROM standing_orders WHERE text = ?1", Paused) is not null;
    }
}
