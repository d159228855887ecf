using System.IO.Hashing;
using System.Text;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Search;

/// <summary>
/// Brings the index up to the catalog, by reading the visits that came after the last one that it saw. If that visit is no longer
/// there, the catalog was pruned or replaced, and every page is compared with its entry.
/// </summary>
internal sealed class Indexer(Database catalog, Database index)
{
    private const int VisitsAtOnce = 2_000;

    // Only the words are kept: the text itself stays in the catalog.
    public static Schema Schema { get; } = new(
        "search index", 0x5365_6973,
        $"""
        CREATE VIRTUAL TABLE words USING fts5(title, url, text, host, content = '', contentless_delete = 1, {SearchText.Tokenizer});
        INSERT INTO words(words, rank) VALUES ('hashsize', 16777216);
        CREATE TABLE entries(url_id INTEGER PRIMARY KEY, signature INTEGER NOT NULL, title TEXT);
        CREATE TABLE mark(id INTEGER PRIMARY KEY, visit_id INTEGER NOT NULL, fetched_at INTEGER NOT NULL);
        """);

    public void CatchUp(Action<double>? progress, CancellationToken cancellation)
    {
        using var snapshot = catalog.Snapshot();
        var last = catalog.Number("SELECT max(id) FROM visits") ?? 0;
        for (var first = Mark(); Mark() != last;)
        {
            cancellation.ThrowIfCancellationRequested();
            using var transaction = index.Begin();
            var after = Mark() ?? DropStrays();
            var upTo = catalog.Number("SELECT id FROM visits WHERE id > ?1 ORDER BY id LIMIT 1 OFFSET ?2", after, VisitsAtOnce)
                ?? last;
            Index(after, upTo);
            index.Execute("INSERT OR REPLACE INTO mark VALUES (1, ?1, ?2)", upTo, TimeOf(upTo) ?? 0);
            transaction.Commit();
            progress?.Invoke((double)(upTo - (first ?? 0)) / Math.Max(1, last - (first ?? 0)));
        }
    }

    /// <summary>The last visit that is indexed, or null if the catalog no longer has it.</summary>
    private long? Mark()
    {
        var (visitId, fetchedAt) = index.First("SELECT visit_id, fetched_at FROM mark", row => (row.Long(0), row.Long(1)));
        return visitId == 0 || TimeOf(visitId) == fetchedAt ? visitId : null;
    }

    private long? TimeOf(long visitId) => catalog.Number("SELECT fetched_at FROM visits WHERE id = ?1", visitId);

    private long DropStrays()
    {
        index.All("SELECT url_id FROM entries", row => row.Long(0))
            .FindAll(urlId => catalog.Number("SELECT 1 FROM pages WHERE url_id = ?1", urlId) is null)
            .ForEach(Remove);
        return 0;
    }

    // In the order of their ids, because FTS5 writes a segment whenever a row's id is lower than the one before.
    private void Index(long after, long upTo)
    {
        foreach (var (urlId, href, title, textId, textHash, isWanted) in catalog.All(
            """
            SELECT v.url_id, u.url, v.title, v.text_id, hex(x.hash), v.status BETWEEN 200 AND 299 AND NOT v.noindex
            FROM visits v JOIN pages p ON p.url_id = v.url_id AND p.visit_id = v.id JOIN urls u ON u.id = v.url_id
              LEFT JOIN texts x ON x.id = v.text_id
            WHERE v.id > ?1 AND v.id <= ?2 ORDER BY +v.url_id
            """,
            row => (row.Long(0), row.Text(1), row.TextOrNull(2), row.LongOrNull(3), row.Text(4), row.Bool(5)), after, upTo))
        {
            var signature = isWanted && (textId is not null || title is not null)
                ? (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{href} {textHash} {title}"))
                : (long?)null;
            var known = index.Number("SELECT signature FROM entries WHERE url_id = ?1", urlId);
            if (known is not null && known != signature)
            {
                Remove(urlId);
            }

            if (signature is not null && known != signature)
            {
                index.Execute("INSERT INTO entries VALUES (?1, ?2, ?3)", urlId, signature, title);
                Add(urlId, WebUrl.FromHref(href), title,
                    catalog.First("SELECT text FROM texts WHERE id = ?1", row => row.Text(0), textId));
            }
        }
    }

    private void Add(long urlId, WebUrl url, string? title, string? text)
    {
        var labels = url.Host.Split('.');
        var hosts = Enumerable.Range(0, url.IsAddress ? 1 : labels.Length).Select(i => string.Join('.', labels[i..]))
            .Append(url.Authority);
        index.Execute(
            "INSERT INTO words(rowid, title, url, text, host) VALUES (?1, ?2, ?3, ?4, ?5)",
            urlId, SearchText.Prepare(title ?? ""),
            SearchText.Prepare(Uri.UnescapeDataString(Path.ChangeExtension(url.Path, null))),
            SearchText.Prepare(text ?? ""), string.Join(' ', hosts.Select(SearchText.HostWord)));
    }

    private void Remove(long urlId)
    {
        index.Execute("DELETE FROM words WHERE rowid = ?1", urlId);
        index.Execute("DELETE FROM entries WHERE url_id = ?1", urlId);
    }
}
