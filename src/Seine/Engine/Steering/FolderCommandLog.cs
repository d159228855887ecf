using Seine.Catalog;
using Seine.Storage;

namespace Seine.Steering;

/// <summary>
/// The orders in a folder's <c>control.db</c>. The file is made by the first order, so most crawls never open it.
/// </summary>
/// <param name="folder">Null for a crawl with no folder, which no one can give a command.</param>
internal sealed class FolderCommandLog(FolderLayout? folder, FolderSchema schema) : ICommandLog, IDisposable
{
    private Database? reader;

    public string PositionKey => "orders";

    public ValueTask PostAsync(IReadOnlyList<ControlCommand> commands)
    {
        using var database = OpenToWrite();
        using var transaction = database.Begin();

        // Positions start from the time, so that a crawl does not pass over the orders of a file that was made anew.
        var last = database.Number("SELECT coalesce(max(id), ?1) FROM orders", TimeProvider.System.GetUtcNow()) ?? 0;
        foreach (var command in commands)
        {
            database.Execute("INSERT INTO orders VALUES (?1, ?2)", ++last, command.ToString());
        }

        transaction.Commit();
        return default;
    }

    public ValueTask<bool> SetAsync(string standing, bool holds)
    {
        using var database = OpenToWrite();
        var change = holds ? "INSERT OR IGNORE INTO standing_orders VALUES (?1)" : "DELETE FROM standing_orders WHERE text = ?1";
        return new(database.Execute(change, standing) > 0);
    }

    public ValueTask<CommandBatch> ReadAsync(long after, int most)
    {
        reader ??= File.Exists(folder?.Control) ? Database.OpenIfFilled(folder.Control, ControlTables.Format) : null;
        var commands = reader?.All(
            "SELECT id, text FROM orders WHERE id > ?1 ORDER BY id LIMIT ?2",
            row => (Id: row.Long(0), Order: ControlCommand.Parse(row.Text(1))), after, most) ?? [];
        var standing = reader?.All("SELECT text FROM standing_orders", row => row.Text(0)) ?? [];
        return new(
            new CommandBatch(standing, commands.ConvertAll(row => row.Order), commands is [.., var last] ? last.Id : after));
    }

    public void Dispose() => reader?.Dispose();

    private Database OpenToWrite() => Database.OpenToWrite(folder!.Control, schema.Control);
}
