using System.Text.Json;
using Seine.Catalog;
using Seine.Storage;

namespace Seine.Watching;

/// <summary>
/// A folder's watches. A running service picks up an edit within a second. Each call that names an owner touches that owner's
/// watches alone. One thread uses it at a time.
/// </summary>
public sealed partial class WatchList : IDisposable
{
    private const string Select = "SELECT id, watch FROM watches";

    private readonly FolderLayout folder;
    private readonly Database database;

    internal WatchList(FolderLayout folder, FolderSchema schema) =>
        (this.folder, database) = (folder, Database.OpenToWriteIfAllowed(folder.Control, schema.Control));

    /// <summary>Grows with each edit.</summary>
    internal long Edits => database.Number("SELECT count FROM watch_edits") ?? 0;

    /// <summary>The watches of one owner or of all, oldest first, each with how it is doing.</summary>
    public IReadOnlyList<Watch> All(string? owner = null, int skip = 0, int take = int.MaxValue) => WithStates(owner is null
        ? database.All($"{Select} ORDER BY id LIMIT ?1 OFFSET ?2", Read, take, skip)
        : database.All($"{Select} WHERE owner = ?3 ORDER BY id LIMIT ?1 OFFSET ?2", Read, take, skip, owner));

    /// <summary>A watch by its id, or null if there is none or it is another owner's.</summary>
    public Watch? Find(long id, string? owner = null) =>
        WithStates(database.All($"{Select} WHERE id = ?1 AND owner = coalesce(?2, owner)", Read, id, owner)).FirstOrDefault();

    /// <summary>
    /// Adds a watch, and returns it with its id. One with the same owner, URL, selector and keywords is replaced.
    /// </summary>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    public Watch Add(Watch watch) => AddAll([watch])[0];

    /// <summary>Adds all of the watches, or none.</summary>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    public IReadOnlyList<Watch> AddAll(IEnumerable<Watch> watches)
    {
        var all = watches.Select(watch => watch.Checked()).ToList();
        return Edit(() => all.ConvertAll(watch =>
        {
            var existing = database.All($"{Select} WHERE owner = ?1 AND url = ?2", Read, watch.Owner, watch.Url)
                .Find(other => other.Selector == watch.Selector && other.Keywords.SequenceEqual(watch.Keywords));
            database.Execute(
                "INSERT OR REPLACE INTO watches VALUES (?1, ?2, ?3, ?4)", existing?.Id, watch.Owner, watch.Url, Write(watch));
            return watch with { Id = database.LastInsertedId };
        }));
    }

    /// <summary>Replaces the watch that has this one's id and owner, and returns whether there is one.</summary>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    public bool Update(Watch watch)
    {
        ArgumentNullException.ThrowIfNull(watch);
        var next = watch.Checked();
        return Edit(() => database.Execute(
            "UPDATE watches SET url = ?3, watch = ?4 WHERE id = ?1 AND owner = ?2",
            next.Id, next.Owner, next.Url, Write(next)) > 0);
    }

    /// <summary>Removes a watch, and returns whether the owner had it. Its alerts stay.</summary>
    public bool Remove(long id, string owner) =>
        Edit(() => database.Execute("DELETE FROM watches WHERE id = ?1 AND owner = ?2", id, owner) > 0);

    /// <inheritdoc/>
    public void Dispose() => database.Dispose();

    internal List<Watch> Definitions() => database.All(Select, Read);

    private static Watch Read(Row row) =>
        JsonSerializer.Deserialize(row.Bytes(1), WatchJson.Default.Watch)! with { Id = row.Long(0) };

    private static string Write(Watch watch) => JsonSerializer.Serialize(watch, WatchJson.Default.Watch);

    private T Edit<T>(Func<T> change)
    {
        using var transaction = database.Begin();
        var result = change();
        database.Execute("UPDATE watch_edits SET count = count + 1");
        transaction.Commit();
        return result;
    }

    private List<Watch> WithStates(List<Watch> watches)
    {
        using var catalog = Database.OpenIfFilled(folder.Catalog, CatalogTables.Format);
        return watches.ConvertAll(watch => catalog?.First(
            "SELECT checked_at, trouble FROM watch_states WHERE id = ?1 AND shape = ?2",
            row => watch with { CheckedAt = row.TimeOrNull(0), Trouble = row.TextOrNull(1) }, watch.Id, watch.Shape) ?? watch);
    }
}
