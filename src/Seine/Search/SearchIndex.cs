using System.Text.RegularExpressions;
using Seine.Catalog;
using Seine.Similarity.Text;
using Seine.Storage;

namespace Seine.Search;

/// <summary>
/// Full-text search of a crawl's 2xx pages, less those marked noindex. The index is <c>search.db</c> in the folder: a crawl never
/// touches it, and deleting it only means that it is built again. One thread uses it at a time.
/// </summary>
public sealed partial class SearchIndex : IDisposable
{
    // Of a word that is on more pages than this, only the first found are ranked, and those that have it in their title.
    private const int MostRanked = 20_000;

    private const string Ranking = """
        SELECT w.rowid, -bm25(words, 10, 3, 1, 0), iif(w.rowid IN titled, (SELECT title FROM entries WHERE url_id = w.rowid), NULL)
        FROM words w WHERE words MATCH ?1 AND (+w.rowid <= ?3 OR +w.rowid IN titled)
        """;

    private readonly Database catalog;
    private readonly Database index;
    private readonly Snippets snippets;

    /// <summary>Opens a folder's index, or starts an empty one. The folder must stay open while it is used.</summary>
    public SearchIndex(CrawlFolder crawl)
    {
        (catalog, index) = (crawl.Database, Database.OpenToWrite(Path.Combine(crawl.Layout.Root, "search.db"), Indexer.Schema));
        index.Script("PRAGMA synchronous = NORMAL; PRAGMA cache_size = -32768");
        snippets = new Snippets(index);
    }

    /// <summary>Indexes what the crawl has stored since the last time. What is done before a cancellation is kept.</summary>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    public void CatchUp(Action<double>? progress = null, CancellationToken cancellation = default) =>
        new Indexer(catalog, index).CatchUp(progress, cancellation);

    /// <summary>The best hits among what is indexed, one for each duplicate group.</summary>
    /// <param name="query">
    /// Words, <c>"phrases"</c>, <c>-unwanted</c>, <c>prefix*</c>, <c>a OR b</c> and <c>site:HOST</c>. Any text is valid.
    /// </param>
    /// <param name="host">Only pages on this host or its subdomains.</param>
    public IReadOnlyList<SearchHit> Search(string query, string? host = null, int take = 10, int skip = 0)
    {
        var parsed = new SearchQuery(query, host);
        var scores = parsed.IsEmpty ? [] : Score(parsed);
        return
        [
            .. scores.OrderByDescending(hit => hit.Value)
                .Select(hit => (UrlId: hit.Key, Score: hit.Value,
                    Group: catalog.Number("SELECT winner_id FROM duplicates WHERE url_id = ?1", hit.Key) ?? hit.Key))
                .DistinctBy(hit => hit.Group).Skip(skip).Take(take)
                .Select(hit => HitAt(scores.ContainsKey(hit.Group) ? hit.Group : hit.UrlId, hit.Score, parsed))
                .OfType<SearchHit>(),
        ];
    }

    /// <inheritdoc/>
    public void Dispose() => index.Dispose();

    private Dictionary<long, double> Score(SearchQuery query)
    {
        var cutOff = index.Number("SELECT rowid FROM words WHERE words MATCH ?1 LIMIT 1 OFFSET ?2", query.InPages, MostRanked);
        var hits = index.All(
            "WITH titled AS MATERIALIZED (SELECT rowid FROM words WHERE words MATCH ?2 LIMIT ?4) " + Ranking,
            row => (UrlId: row.Long(0), Bm25: row.Double(1), Title: row.TextOrNull(2)),
            query.InPages, query.InTitles, cutOff ?? long.MaxValue, MostRanked);
        var best = hits.Select(hit => hit.Bm25).DefaultIfEmpty().Max();
        return hits.ToDictionary(hit => hit.UrlId, hit => (best > 0 ? hit.Bm25 / best : 0) + Likeness(hit.Title, query.OwnWords));
    }

    /// <summary>
    /// BM25 favours a short page that mentions a thing over the long one that is about it. Its title tells them apart.
    /// </summary>
    private static double Likeness(string? title, HashSet<string> asked) => title is null ? 0 : TitleBreak().Split(title)
        .Select((part, place) => Words.Split(part) is [_, ..] words
            ? (place == 0 ? 1 : 0.5) * words.Intersect(asked).Count() / words.Union(asked).Count()
            : 0)
        .Max();

    private SearchHit? HitAt(long urlId, double score, SearchQuery query) =>
        PageRows.Find(catalog, urlId) is { } page && snippets.Cut(page.Text, query) is var (snippet, highlights)
            ? new SearchHit(page.Url, page.Title, snippet, highlights, score)
            : null;

    // Where a title turns from its page's name to its site's.
    [GeneratedRegex(@"\s(?:[-|–—·»:]+\s|\()")]
    private static partial Regex TitleBreak();
}
