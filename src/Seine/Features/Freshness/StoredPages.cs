using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Storage;

namespace Seine.Freshness;

/// <summary>What it takes to visit a stored page again. Each call takes the database's gate.</summary>
internal sealed class StoredPages(CatalogWriter catalog)
{
    private Database Database => catalog.Database;

    public bool Has(Candidate candidate)
    {
        lock (Database.Gate)
        {
            return Database.Number("SELECT 1 FROM pages WHERE url_id = ?1", catalog.Urls.Find(candidate.Url.Href)) is not null;
        }
    }

    /// <summary>A page as the crawl came to it, or null if it has none at that URL.</summary>
    public Candidate? CandidateOf(long? urlId)
    {
        lock (Database.Gate)
        {
            return Database.First($"{VisitLog.SelectCandidates} WHERE p.url_id = ?1", VisitLog.ReadCandidate, urlId);
        }
    }

    /// <summary>Asks for the page only if it differs from the stored one.</summary>
    public FetchRequest IfChanged(FetchRequest request)
    {
        lock (Database.Gate)
        {
            return Database.First(
                $"""
                SELECT v.etag, v.last_modified, v.fetched_at FROM pages p JOIN visits v ON v.id = p.visit_id
                WHERE p.url_id = ?1 AND v.status = 200 AND p.is_good AND {Problems.SqlIsSuccess}
                """,
                row => request with { ETag = row.TextOrNull(0), LastModified = IsDecisive(row) ? row.TextOrNull(1) : null },
                catalog.Urls.Find(request.Url.Href)) ?? request;
        }
    }

    /// <summary>
    /// A date cannot show a second edit within its second, so one that was brand new when fetched does not stand alone.
    /// </summary>
    private static bool IsDecisive(Row row) =>
        !row.IsNull(0) || !(PageHistories.DateOf(row.TextOrNull(1)) > row.Time(2).AddSeconds(-1));
}
