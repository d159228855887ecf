namespace Seine.Storage;

/// <summary>Gives each URL of a database one number, so that every other table can refer to it cheaply.</summary>
internal sealed class UrlIds(Database database)
{
    public const string Table = "CREATE TABLE urls(id INTEGER PRIMARY KEY, url TEXT NOT NULL UNIQUE);";

    // One URL is asked for several times in a row, as a link is stored, queued and named as a referrer.
    private readonly RecentCache<string, long> recent = new(8_192);

    public long? Find(string url) =>
        recent.TryGet(url, out var id) ? id : database.Number("SELECT id FROM urls WHERE url = ?1", url);

    public long Intern(string url) => Intern(url, out _);

    public long? InternOrNull(string? url) => url is null ? null : Intern(url);

    public long Intern(string url, out bool isNew)
    {
        var known = Find(url);
        isNew = known is null;
        if (isNew)
        {
            database.Execute("INSERT INTO urls(url) VALUES (?1)", url);
        }

        var id = known ?? database.LastInsertedId;
        recent.Set(url, id);
        return id;
    }

    public string UrlOf(long id) =>
        database.First("SELECT url FROM urls WHERE id = ?1", row => row.Text(0), id)
        ?? throw new SeineException($"{database.Path} is damaged: it has no URL number {id}. Restore it from a copy.");
}
