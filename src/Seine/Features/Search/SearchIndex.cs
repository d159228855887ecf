using Seine.Catalog;
using Seine.Duplicates;
using Seine.Storage;

namespace Seine.Search;

/// <summary>
/// Full-text search of a crawl's 2xx pages, less those marked noindex. The index is <c>search.db</c> in the folder: a crawl never
/// touches it, and deleting it only means that it is built again. One thread uses it at a time.
/// </summary>
public sealed class SearchIndex : IDisposable
{
    private readonly Database catalog;
    private readonly Database index;
    private readonly PageRows pages;
    private readonly Snippets snippets;

    /// <summary>Opens a folder's index, or starts an empty one. The folder must stay open while it is used.</summary>
    public SearchIndex(CrawlFolder crawl)
    {
        (catalog, index) = (crawl.Database, CatalogFollower.Open(crawl, "search.db", Indexer.Schema));
        (Follower, pages, snippets) = (new Indexer(catalog, index), crawl.Schema.Pages, new Snippets(index));
    }

    internal CatalogFollower Follower { get; }

    /// <summary>Indexes what the crawl has stored since the last time. What is done before a cancellation is kept.</summary>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    public void CatchUp(Action<double>? progress = null, CancellationToken cancellation = default) =>
        Follower.CatchUp(progress, cancellation);

    /// <summary>The best hits among what is indexed, one for each duplicate group.</summary>
    /// <param name="query">
    /// Words, <c>"phrases"</c>, <c>-unwanted</c>, <c>prefix*</c>, <c>a OR b</c> and <c>site:HOST</c>. Any text is valid.
    /// </param>
    /// <param name="host">Only pages on this host or its subdomains.</param>
    public IReadOnlyList<SearchHit> Search(string query, string? host = null, int take = 10, int skip = 0)
    {
        var parsed = new SearchQuery(query, host);
        if (parsed.IsEmpty)
        {
            return [];
        }

        var ranking = new Ranking(index, parsed);
        return
        [
            .. ranking.Hits().Select(hit => (hit.UrlId, hit.Score, Winner: WinnerOf(hit.UrlId)))
                .DistinctBy(hit => hit.Winner).Skip(skip).Take(take).ToList()
                .Select(hit => HitAt(
                    hit.Winner != hit.UrlId && ranking.Matches(hit.Winner) ? hit.Winner : hit.UrlId, hit.Score, parsed))
                .OfType<SearchHit>(),
        ];
    }

    /// <inheritdoc/>
    public void Dispose() => index.Dispose();

    private long WinnerOf(long urlId) => DuplicateRows.WinnerOf(catalog, urlId)?.Id ?? urlId;

    private SearchHit? HitAt(long urlId, double score, SearchQuery query) =>
        pages.Find(catalog, urlId) is { IsSuccess: true } page && snippets.Cut(page.Text, query) is var (snippet, highlights)
            ? new SearchHit(page.Url, page.Title, snippet, highlights, score)
            : null;
}
