using System.IO.Hashing;
using System.Text;
using Seine.Catalog;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Search;

/// <summary>Keeps the words of each page in the index. A page whose URL, title and text are as they were is left alone.</summary>
internal sealed class Indexer(Database catalog, Database index) : CatalogFollower(catalog, index)
{
    // Only the words are kept: the text itself stays in the catalog.
    private const string Options = $"content = '', contentless_delete = 1, {SearchText.Tokenizer}";

    public static Schema Schema { get; } = new(
        "search index", 0x5365_6973,
        $"""
        CREATE VIRTUAL TABLE words USING fts5(title, url, text, host, {Options});
        CREATE VIRTUAL TABLE leads USING fts5(text, host, {Options});
        INSERT INTO words(words, rank) VALUES ('hashsize', 16777216);
        CREATE TABLE entries(url_id INTEGER PRIMARY KEY, signature INTEGER NOT NULL, title TEXT, title_grade INTEGER NOT NULL);
        {MarkTable}
        """);

    protected override void Restart() => Remove(Index.All("SELECT url_id FROM entries", row => row.Long(0))
        .FindAll(urlId => Catalog.Number("SELECT 1 FROM pages WHERE url_id = ?1", urlId) is null));

    // Each table is written in the order of its ids, because FTS5 starts a segment whenever an id is lower than the one before.
    protected override void Read(long after, long upTo)
    {
        var changed = Catalog.All(
            $"""
            SELECT v.url_id, u.url, v.title, v.text_id, hex(x.hash), {Problems.SqlIsSuccess} AND NOT v.noindex
            FROM visits v JOIN pages p ON p.url_id = v.url_id AND p.visit_id = v.id JOIN urls u ON u.id = v.url_id
              LEFT JOIN texts x ON x.id = v.text_id
            WHERE v.id > ?1 AND v.id <= ?2 ORDER BY +v.url_id
            """,
            EntryOf, after, upTo)
            .FindAll(entry => Index.Number("SELECT signature FROM entries WHERE url_id = ?1", entry.UrlId) != entry.Signature);
        Remove(changed.ConvertAll(entry => entry.UrlId));
        foreach (var (candidate, text, hosts) in changed.Where(entry => entry.Signature is not null).SelectMany(Add)
            .OrderBy(row => row.Candidate.RowId))
        {
            Index.Execute("INSERT INTO leads(rowid, text, host) VALUES (?1, ?2, ?3)", candidate.RowId, text, hosts);
        }
    }

    private static Entry EntryOf(Row row)
    {
        var entry = new Entry(row.Long(0), row.Text(1), row.TextOrNull(2), row.LongOrNull(3));
        return row.Bool(5) && entry is not { TextId: null, Title: null }
            ? entry with
            {
                Signature = (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{entry.Url} {row.Text(4)} {entry.Title}")),
            }
            : entry;
    }

    /// <summary>Writes a page's words, and returns the rows of its candidates, for the table <c>leads</c>.</summary>
    private IEnumerable<(SearchCandidate Candidate, string Text, string Hosts)> Add(Entry entry)
    {
        var (url, title) = (WebUrl.FromHref(entry.Url), SearchText.Prepare(entry.Title ?? ""));
        var path = SearchText.Prepare(Uri.UnescapeDataString(Path.ChangeExtension(url.Path, null)));
        var text = Catalog.First("SELECT text FROM texts WHERE id = ?1", row => row.Text(0), entry.TextId) ?? "";
        var labels = url.Host.Split('.');
        var hosts = string.Join(' ', Enumerable.Range(0, url.IsAddress ? 1 : labels.Length)
            .Select(i => string.Join('.', labels[i..])).Append(url.Authority).Select(SearchText.HostWord));
        var grade = SearchCandidate.GradeOf(entry.Title ?? "");
        Index.Execute("INSERT INTO entries VALUES (?1, ?2, ?3, ?4)", entry.UrlId, entry.Signature, entry.Title, grade);
        Index.Execute(
            "INSERT INTO words(rowid, title, url, text, host) VALUES (?1, ?2, ?3, ?4, ?5)",
            entry.UrlId, title, path, SearchText.Prepare(text), hosts);
        return SearchCandidate.Texts(grade, title, path, text)
            .Select(row => (new SearchCandidate(row.Grade, entry.UrlId), row.Text, hosts));
    }

    private void Remove(List<long> urlIds)
    {
        List<long> candidates = [];
        foreach (var urlId in urlIds)
        {
            if (Index.Number("DELETE FROM entries WHERE url_id = ?1 RETURNING title_grade", urlId) is { } grade)
            {
                Index.Execute("DELETE FROM words WHERE rowid = ?1", urlId);
                candidates.AddRange(SearchCandidate.Grades((int)grade).Select(each => new SearchCandidate(each, urlId).RowId));
            }
        }

        candidates.Sort();
        candidates.ForEach(rowId => Index.Execute("DELETE FROM leads WHERE rowid = ?1", rowId));
    }

    /// <param name="Signature">Changes with anything that is indexed. Null for a page that is not to be found.</param>
    private sealed record Entry(long UrlId, string Url, string? Title, long? TextId, long? Signature = null);
}
