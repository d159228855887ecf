using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Catalog;

/// <summary>The URLs that were met and not fetched, each with its reason and the shortest path to it.</summary>
internal sealed class SkipLog(Database database, UrlIds urls)
{
    /// <summary>Reasons that concern a link, and not its URL: another link may yet admit it, and wider rules cannot.</summary>
    public const string NoFollow = "nofollow", Filtered = "filtered", Guess = "guess";

    /// <summary>The same, as a list in SQL.</summary>
    public const string LinkReasons = $"('{NoFollow}', '{Filtered}', '{Guess}')";

    private const int BatchSize = 5_000;

    private const string Select = """
        SELECT u.url, s.depth, r.url, s.role, s.reason
        FROM urls u CROSS JOIN skipped s ON s.url_id = u.id LEFT JOIN urls r ON r.id = s.referrer_id
        """;

    /// <summary>Notes a link that a rule refused. One that was admitted before, by another path, stays admitted.</summary>
    public void Refuse(long urlId, bool firstSight, Candidate candidate, Reason reason)
    {
        if (firstSight)
        {
            Record(candidate, reason);
            return;
        }

        // A URL's reason takes the place of a link's, and never the other way round.
        database.Execute(
            $"""
            UPDATE skipped SET depth = ?2, referrer_id = ?3,
              reason = iif(reason IN {LinkReasons}, ?4, reason), detail = iif(reason IN {LinkReasons}, ?5, detail)
            WHERE url_id = ?1 AND iif((reason IN {LinkReasons}) = (?4 IN {LinkReasons}), depth > ?2, reason IN {LinkReasons})
            """,
            urlId, candidate.Depth, urls.InternOrNull(candidate.Referrer), reason.Code, reason.Detail);
    }

    public void Record(Candidate candidate, Reason reason) => database.Execute(
        """
        INSERT INTO skipped SELECT ?1, ?2, ?3, ?4, ?5, ?6 WHERE NOT EXISTS (SELECT 1 FROM pages WHERE url_id = ?1 AND is_good)
        ON CONFLICT DO UPDATE SET reason = ?2, detail = ?3
        """,
        urls.Intern(candidate.Url.Href), reason.Code, reason.Detail, candidate.Depth, urls.InternOrNull(candidate.Referrer),
        (int)candidate.Role);

    public string? ReasonFor(WebUrl url) =>
        database.First("SELECT reason FROM skipped WHERE url_id = ?1", row => row.Text(0), urls.Find(url.Href));

    public void Forget(WebUrl url) => database.Execute("DELETE FROM skipped WHERE url_id = ?1", urls.Find(url.Href));

    /// <summary>Every skipped URL, a batch at a time. Rows may be changed between batches.</summary>
    public IEnumerable<List<SkippedUrl>> Batches()
    {
        var last = database.Number("SELECT max(url_id) FROM skipped") ?? 0;
        for (long after = 0; after < last; after += BatchSize)
        {
            yield return database.All(Select + " WHERE u.id > ?1 AND u.id <= ?1 + ?2", Read, after, BatchSize);
        }
    }

    public List<SkippedUrl> Find(long urlId) => database.All(Select + " WHERE u.id = ?1", Read, urlId);

    /// <summary>The skipped URLs of one host and port. The digit 0 is the character that follows the slash.</summary>
    public List<SkippedUrl> On(string authority) => database.All(
        Select + " WHERE (u.url >= ?1 || '/' AND u.url < ?1 || '0') OR (u.url >= ?2 || '/' AND u.url < ?2 || '0')",
        Read, $"http://{authority}", $"https://{authority}");

    private static SkippedUrl Read(Row row) => new(
        new Candidate(WebUrl.FromHref(row.Text(0)), row.Int(1)) { Referrer = row.TextOrNull(2), Role = (UrlRole)row.Int(3) },
        row.Text(4));
}

internal readonly record struct SkippedUrl(Candidate Candidate, string Reason);
