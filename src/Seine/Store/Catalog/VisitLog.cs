using System.Globalization;
using System.IO.Hashing;
using Seine.Archiving;
using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Catalog;

/// <summary>Where a visit was stored.</summary>
/// <param name="TextId">Equal for equal main texts, and null for an empty one.</param>
/// <param name="PayloadId">Equal for equal payloads, and null for an empty one or a rendered page.</param>
/// <param name="IsCurrent">The visit is now what its page shows.</param>
internal readonly record struct StoredVisit(long Id, long UrlId, long? TextId, long? PayloadId, bool IsCurrent)
{
    /// <summary>
    /// The page is known to be as it shows: this visit has become current, or a 304 has confirmed the one that is.
    /// </summary>
    public bool Confirms { get; init; }

    /// <summary>The good visit that the page showed until now. It is known only in a folder that has been recrawled.</summary>
    public long? PreviousId { get; init; }

    public ChangeKind? Change { get; init; }
}

/// <summary>Writes visits to the archive and the catalog.</summary>
internal sealed class VisitLog(Database database, UrlIds urls, WarcFileSet? warcs, ChangeLog changes, GapLog gaps)
{
    /// <summary>Selects <c>pages p</c> for <see cref="ReadCandidate"/>.</summary>
    public const string SelectCandidates = """
        SELECT u.url, p.depth, r.url, v.role FROM pages p JOIN urls u ON u.id = p.url_id
          JOIN visits v ON v.id = p.visit_id LEFT JOIN urls r ON r.id = p.referrer_id
        """;

    public static Candidate ReadCandidate(Row row) =>
        new(WebUrl.FromHref(row.Text(0)), row.Int(1)) { Referrer = row.TextOrNull(2), Role = (UrlRole)row.Int(3) };

    public StoredVisit Record(long runId, Capture capture, IReadOnlyList<StoredLink> links)
    {
        var (candidate, answer, content) = (capture.Candidate, capture.Answer, capture.Content);
        var urlId = urls.Intern(candidate.Url.Href);
        var before = capture.IsPage && capture.IsGood ? changes.Before(urlId) : null;
        var isNotModified = before is { IsSuccess: true } && answer?.Status == 304;
        var archived = answer is null ? (Archived?)null
            : Archive(urlId, capture.At, answer.Exchange, isNotModified ? before?.PayloadId : null);
        var textId = content is { Utf8Text: { IsEmpty: false } text } ? KeepText(text) : (long?)null;
        database.Execute(
            """
            INSERT INTO visits(
              url_id, run_id, role, fetched_at, elapsed, status, error, error_detail, content_type, address, redirect_id,
              sets_cookie, etag, last_modified, payload_id, warc_id, warc_offset, warc_length, dom_offset,
              title, description, language, published, canonical, noindex, text_id, fields, links)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
            """,
            urlId, runId, (int)candidate.Role, capture.At, capture.Elapsed, answer?.Status, capture.Error?.Code,
            capture.Error?.Detail,
            answer?.ContentType, answer?.Address, urls.InternOrNull(capture.RedirectTo?.Href),
            answer?.SetsCookie ?? false, answer?.ETag, answer?.LastModified,
            archived?.PayloadId, archived?.FileId, archived?.Offset, archived?.Length, archived?.DomOffset,
            content?.Title, content?.Description, content?.Language, content?.Published, content?.Canonical,
            content?.NoIndex ?? false,
            textId, FieldsJson.Write(content?.Fields), links.Count > 0 ? StoredLink.Pack(links) : null);
        var visitId = database.LastInsertedId;

        // An application sends one shell for all its pages, so a rendered page's payload says nothing of what it holds.
        var payloadId = archived?.DomOffset is null ? archived?.PayloadId : null;
        var isCurrent = capture is { IsPage: true, IsWrongGuess: false } && !isNotModified
            && (before is null || !changes.IsDoubtful(urlId, before, capture)) && PointPageTo(visitId, urlId, capture);
        var stored = new StoredVisit(visitId, urlId, textId, payloadId, isCurrent)
        {
            Confirms = isNotModified || (isCurrent && capture.IsGood),
            PreviousId = before?.VisitId,
        };
        gaps.Record(urlId, capture, isDoubtful: before is not null && !isNotModified && !isCurrent);
        return isCurrent ? stored with { Change = changes.Judge(before, stored, capture) } : stored;
    }

    /// <summary>Notes a path to a page, and returns whether it is shorter than the one known.</summary>
    public bool Lower(Candidate candidate) => database.Execute(
        "UPDATE pages SET depth = ?2, referrer_id = ?3 WHERE url_id = ?1 AND depth > ?2",
        urls.Find(candidate.Url.Href), candidate.Depth, urls.InternOrNull(candidate.Referrer)) > 0;

    /// <summary>Notes a shorter path to a page, and returns the links that now have a shorter path too.</summary>
    public List<Outlink> Shorten(Candidate candidate)
    {
        return Lower(candidate) ? LinksOf(candidate.Url) : [];
    }

    /// <summary>The links of a page as it is stored.</summary>
    public List<Outlink> LinksOf(WebUrl page) => (database.First(
        "SELECT v.links FROM pages p JOIN visits v ON v.id = p.visit_id WHERE p.url_id = ?1",
        row => StoredLink.Unpack(row.Bytes(0)), urls.Find(page.Href)) ?? [])
        .ConvertAll(link => new Outlink(WebUrl.FromHref(urls.UrlOf(link.UrlId)), link.Kind, link.NoFollow));

    /// <summary>Whether the folder has a page that is a success at a URL.</summary>
    public bool HasSuccess(string url) => database.Number(
        $"SELECT {Problems.SqlIsSuccess} FROM pages p JOIN visits v ON v.id = p.visit_id WHERE p.url_id = ?1",
        urls.Find(url)) == 1;

    /// <summary>Whether a response for a URL has set a cookie, and ended after a time.</summary>
    public bool HasSetCookieSince(WebUrl url, DateTimeOffset time) => database.Number(
        "SELECT 1 FROM visits WHERE url_id = ?1 AND sets_cookie AND fetched_at + elapsed >= ?2", urls.Find(url.Href),
        time) is not null;

    /// <summary>Whether a URL has been visited, and did not then redirect or lead on.</summary>
    public bool WasDeadEnd(WebUrl url) => database.Number(
        "SELECT redirect_id IS NULL AND links IS NULL FROM visits WHERE url_id = ?1 ORDER BY id DESC LIMIT 1",
        urls.Find(url.Href)) == 1;

    /// <summary>The pages that stand as temporary redirects to a URL. It reads every page's row.</summary>
    public List<Candidate> RedirectingTo(WebUrl url) => database.All(
        $"{SelectCandidates} WHERE p.outcome IN ('302', '303', '307') AND v.redirect_id = ?1", ReadCandidate,
        urls.Find(url.Href));

    /// <summary>Whether redirects lead from one URL to the other, and a cookie was set on the way.</summary>
    public bool RedirectsWithCookie(string from, string to, bool cookieSet, int mostHops)
    {
        var (at, goal) = (urls.Find(from), urls.Find(to));
        for (var hop = 0; hop < mostHops && at is not null && at != goal; hop++)
        {
            (at, var sets) = database.First(
                "SELECT redirect_id, sets_cookie FROM visits WHERE url_id = ?1 ORDER BY id DESC LIMIT 1",
                row => (row.LongOrNull(0), row.Bool(1)), at);
            cookieSet |= sets;
        }

        return at == goal && cookieSet;
    }

    public static byte[] HashOf(ReadOnlySpan<byte> text) => XxHash128.Hash(text);

    private bool PointPageTo(long visitId, long urlId, Capture capture) => database.Execute(
        """
        INSERT INTO pages(url_id, visit_id, is_good, outcome, depth, referrer_id) VALUES (?1, ?2, ?3, ?4, ?5, ?6)
        ON CONFLICT DO UPDATE SET visit_id = ?2, is_good = ?3, outcome = ?4,
          depth = min(depth, ?5), referrer_id = iif(?5 < depth, ?6, referrer_id)
        WHERE ?3 OR (NOT is_good AND (?4 GLOB '2*' OR outcome NOT GLOB '2*'))
        """,
        urlId, visitId, capture.IsGood,
        capture is { Answer: { } answer, HasFailed: false } ? answer.Status.ToString(CultureInfo.InvariantCulture)
            : capture.Error?.Code,
        capture.Candidate.Depth, urls.InternOrNull(capture.Candidate.Referrer)) > 0;

    /// <param name="confirmed">The payload that a 304 stands for.</param>
    private Archived Archive(long urlId, DateTimeOffset at, Exchange exchange, long? confirmed)
    {
        var digest = confirmed is null ? null
            : database.First("SELECT digest FROM payloads WHERE id = ?1", row => row.Bytes(0).ToArray(), confirmed);
        var (payloadId, revisit) = database.First(
            "SELECT b.id, b.record_id, u.url, b.fetched_at FROM payloads b JOIN urls u ON u.id = b.url_id WHERE b.digest = ?1",
            row => (row.LongOrNull(0),
                (byte[]?)exchange.Revisit(new Guid(row.Bytes(1), bigEndian: true), row.Text(2), row.Time(3), digest)),
            digest ?? exchange.PayloadDigest);
        var record = revisit ?? exchange.Response;
        var (fileId, offset) = warcs?.Append(record, exchange.Request, exchange.Conversion ?? []) ?? default;
        var domOffset = exchange.Conversion is null ? (long?)null : offset + record.Length + exchange.Request.Length;
        if (payloadId is null && exchange.PayloadLength > 0)
        {
            database.Execute(
                "INSERT INTO payloads VALUES (NULL, ?1, ?2, ?3, ?4, ?5, ?6, ?7)",
                exchange.PayloadDigest, exchange.PayloadLength, urlId, at, exchange.RecordId.ToByteArray(bigEndian: true), fileId,
                offset);
            payloadId = database.LastInsertedId;
        }

        return new Archived(payloadId, fileId, offset, record.Length, domOffset);
    }

    private long KeepText(ReadOnlyMemory<byte> text)
    {
        var hash = HashOf(text.Span);
        if (database.Number("SELECT id FROM texts WHERE hash = ?1", hash) is { } known)
        {
            return known;
        }

        database.Execute("INSERT INTO texts VALUES (NULL, ?1, ?2)", hash, SqlValue.Utf8(text));
        return database.LastInsertedId;
    }

    private readonly record struct Archived(long? PayloadId, long FileId, long Offset, int Length, long? DomOffset);
}
