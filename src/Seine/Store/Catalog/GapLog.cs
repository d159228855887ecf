using Seine.Frontier;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>
/// The crawl's URLs whose last visit left something missing, each with a code. A page may be here and still show an older good
/// version. It is used under the database's gate.
/// </summary>
internal sealed class GapLog(Database database)
{
    public const string Forbidden = "forbidden";
    public const string RateLimited = "rate_limited";
    public const string ServerError = "server_error";
    public const string Empty = "empty";

    /// <summary>It is sent elsewhere for now, as are several others to the same place, or in place of its good version.</summary>
    public const string Redirected = "redirected";

    /// <summary>Its answer is too doubtful to replace its good version yet.</summary>
    public const string Doubtful = "doubtful";

    /// <summary>The gaps as far as the pages show them, which is all that a version 1 catalog knows.</summary>
    public const string FromPages = $"""
        SELECT url_id, CASE outcome WHEN '403' THEN '{Forbidden}' WHEN '429' THEN '{RateLimited}'
          ELSE iif(outcome GLOB '[0-9]*', '{ServerError}', outcome) END AS code
        FROM pages WHERE (NOT is_good OR outcome = '403') AND url_id NOT IN (SELECT url_id FROM guests)
        """;

    public static readonly string Table =
        "CREATE TABLE gaps(url_id INTEGER PRIMARY KEY, code TEXT NOT NULL); CREATE INDEX gaps_by_code ON gaps(code);"
        + CatalogTables.Tally("gaps", "code") + $"INSERT INTO gaps {FromPages};";

    private bool hasAny = database.Number("SELECT 1 FROM gaps LIMIT 1") is not null;

    /// <param name="isDoubtful">The visit has not replaced the page's good version.</param>
    public void Record(long urlId, Capture capture, bool isDoubtful)
    {
        var code = capture.Candidate.Role is UrlRole.Robots or UrlRole.Detour || capture.IsWrongGuess ? null
            : capture.Error is { Code: not "unusable_redirect" } error ? error.Code
            : capture.Answer?.Status switch
            {
                403 when capture.Candidate.Role != UrlRole.Sitemap => Forbidden,
                429 => RateLimited,
                408 or >= 500 => ServerError,
                302 or 303 or 307 when isDoubtful => Redirected,
                200 when capture is { Answer: { Exchange.PayloadLength: 0, ContentType: { } type } }
                    && type.StartsWith("text/html", StringComparison.OrdinalIgnoreCase) => Empty,
                _ => isDoubtful ? Doubtful : null,
            };
        Set(urlId, code);
    }

    /// <param name="code">Null where nothing is missing.</param>
    public void Set(long urlId, string? code)
    {
        if (code is not null)
        {
            hasAny = true;
            database.Execute(
                "INSERT INTO gaps SELECT ?1, ?2 WHERE ?1 NOT IN (SELECT url_id FROM guests) ON CONFLICT DO UPDATE SET code = ?2",
                urlId, code);
        }
        else if (hasAny)
        {
            database.Execute("DELETE FROM gaps WHERE url_id = ?1", urlId);
        }
    }

    /// <summary>The pages with a code, as the crawl came to them.</summary>
    public List<Candidate> Pages(string code) =>
        database.All(
            $"{VisitLog.SelectCandidates} JOIN gaps g ON g.url_id = p.url_id WHERE g.code = ?1", VisitLog.ReadCandidate, code);
}
