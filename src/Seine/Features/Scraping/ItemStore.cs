using Seine.Catalog;
using Seine.Storage;

namespace Seine.Crawling;

/// <summary>
/// The items that hooks have emitted, and the queue of what a program has yet to be handed. A row of <c>undelivered</c> refers to
/// an item, or to a page if its kind is <see cref="PageKind"/>. Ids are never given twice, so a row may outlive its item.
/// </summary>
internal sealed class ItemStore(Database database)
{
    public const string PageKind = "";

    public const string Tables = """
        CREATE TABLE items(
          id INTEGER PRIMARY KEY AUTOINCREMENT, url_id INTEGER NOT NULL, hook TEXT NOT NULL, kind TEXT NOT NULL,
          json TEXT NOT NULL);
        CREATE INDEX items_by_page ON items(url_id, hook);
        CREATE TABLE undelivered(id INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, ref INTEGER NOT NULL);
        CREATE VIEW seine_items AS SELECT u.url, i.hook, i.kind, i.json FROM items i JOIN urls u ON u.id = i.url_id;
        """;

    public long LastQueued => database.Number("SELECT max(id) FROM undelivered") ?? 0;

    /// <summary>Makes these a hook's items of a page. If they are that already, they are not delivered again.</summary>
    public void Replace(long urlId, string hook, List<StoredItem> items)
    {
        var stored = database.All("SELECT kind, json FROM items WHERE url_id = ?1 AND hook = ?2 ORDER BY id", Read, urlId, hook);
        if (!stored.SequenceEqual(items))
        {
            database.Execute("DELETE FROM items WHERE url_id = ?1 AND hook = ?2", urlId, hook);
            items.ForEach(item => Enqueue(item.Kind, Insert(urlId, hook, item)));
        }
    }

    public void RemoveOf(long urlId) => database.Execute("DELETE FROM items WHERE url_id = ?1", urlId);

    public List<string> Kinds() => database.All("SELECT DISTINCT kind FROM items ORDER BY kind", row => row.Text(0));

    public StoredItem? Find(long id) => database.First("SELECT kind, json FROM items WHERE id = ?1", Read, id);

    /// <summary>Those of one page, or of all, in the order in which they were emitted.</summary>
    public IEnumerable<(string Url, StoredItem Item)> All(long? urlId) => !database.HasTable("items") ? [] : database.Stream(
        "SELECT kind, json, url FROM items i CROSS JOIN urls u ON u.id = url_id "
        + $"WHERE {(urlId is null ? "?1 IS NULL" : "url_id = ?1")} ORDER BY i.id",
        row => (row.Text(2), Read(row)), urlId);

    public void Enqueue(string kind, long reference) =>
        database.Execute("INSERT INTO undelivered VALUES (NULL, ?1, ?2)", kind, reference);

    public List<(long Id, string Kind, long Reference)> Queued(long after, long upTo, int most) => database.All(
        "SELECT id, kind, ref FROM undelivered WHERE id > ?1 AND id <= ?2 ORDER BY id LIMIT ?3",
        row => (row.Long(0), row.Text(1), row.Long(2)), after, upTo, most);

    public void Dequeue(long id) => database.Execute("DELETE FROM undelivered WHERE id = ?1", id);

    public void MoveToEnd(long id)
    {
        database.Execute("INSERT INTO undelivered SELECT NULL, kind, ref FROM undelivered WHERE id = ?1", id);
        Dequeue(id);
    }

    public IEnumerable<string> UrlsWithoutPage() => !database.HasTable("items") ? [] : database.Stream(
        "SELECT url FROM urls WHERE id IN (SELECT url_id FROM items EXCEPT SELECT url_id FROM pages)", row => row.Text(0));

    /// <summary>
    /// Takes over an input's items and queue. Where two inputs have a hook's items of a page, the first's are kept.
    /// </summary>
    public void Copy(MergeInput input, CancellationToken cancellation)
    {
        if (!input.Catalog.HasTable("items"))
        {
            return;
        }

        var earlier = database.Number("SELECT max(id) FROM items") ?? 0;
        foreach (var row in input.Catalog.Query(
            "SELECT kind, json, url_id, hook, id IN (SELECT ref FROM undelivered WHERE kind <> '') FROM items ORDER BY id"))
        {
            cancellation.ThrowIfCancellationRequested();
            var (urlId, hook) = (input.UrlIdOf(row.Long(2)), row.Text(3));
            if (database.Number("SELECT 1 FROM items WHERE url_id = ?1 AND hook = ?2 AND id <= ?3", urlId, hook, earlier) is null
                && Insert(urlId, hook, Read(row)) is var id && row.Bool(4))
            {
                Enqueue(row.Text(0), id);
            }
        }

        foreach (var row in input.Catalog.Query("SELECT ref FROM undelivered WHERE kind = '' ORDER BY id"))
        {
            Enqueue(PageKind, input.UrlIdOf(row.Long(0)));
        }
    }

    private static StoredItem Read(Row row) => new(row.Text(0), row.Text(1));

    private long Insert(long urlId, string hook, StoredItem item)
    {
        database.Execute("INSERT INTO items VALUES (NULL, ?1, ?2, ?3, ?4)", urlId, hook, item.Kind, item.Json);
        return database.LastInsertedId;
    }
}
