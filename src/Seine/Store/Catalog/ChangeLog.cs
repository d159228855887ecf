using Seine.Diffs;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>What a page showed before a visit.</summary>
internal sealed record CurrentVersion(long VisitId, int Status, long? TextId, long? PayloadId, string? Title, string? Fields)
{
    public string? ErrorCode { get; init; }

    public bool IsSuccess => Problems.IsSuccess(Status, ErrorCode);
}

/// <summary>
/// Judges each visit against what its page showed. It runs in the visit's own transaction, whichever job made the visit, so no
/// kill can lose a change or count it twice. A folder that was never recrawled has no round, and nothing to judge.
/// </summary>
internal sealed class ChangeLog(Database database)
{
    /// <summary>
    /// A round is one recrawl, however often it was stopped and resumed, and holds the visits after <c>after_visit</c>. A page's
    /// versions are its first successful visit and the visits in <c>changes</c>.
    /// </summary>
    public const string Tables = """
        CREATE TABLE rounds(
          id INTEGER PRIMARY KEY, started_at INTEGER NOT NULL, after_visit INTEGER NOT NULL, is_open INTEGER NOT NULL);
        CREATE TABLE changes(visit_id INTEGER PRIMARY KEY, url_id INTEGER NOT NULL, kind INTEGER NOT NULL, parts TEXT NOT NULL);
        CREATE INDEX changes_by_url ON changes(url_id);
        CREATE VIEW seine_changes AS
          SELECT v.*, CASE c.kind WHEN 0 THEN 'new' WHEN 1 THEN 'updated' ELSE 'gone' END AS change, c.parts AS changed
          FROM changes c JOIN seine_visits v ON v.visit_id = c.visit_id;
        """;

    /// <summary>A doubtful answer is believed once it has been given this often in a row, over at least a day.</summary>
    private const int Doubts = 3;

    private bool hasRound = database.Number("SELECT 1 FROM rounds LIMIT 1") is not null;

    /// <summary>The folder has been recrawled or watched, so a page may have an earlier version.</summary>
    public bool HasRound => hasRound;

    /// <summary>Starts a round, and returns when it started.</summary>
    /// <param name="resumes">Goes on with the last round if that is still open, and otherwise leaves this one open.</param>
    public DateTimeOffset BeginRound(DateTimeOffset now, bool resumes)
    {
        hasRound = true;
        if (resumes && database.First("SELECT started_at FROM rounds WHERE is_open", row => row.TimeOrNull(0)) is { } started)
        {
            return started;
        }

        EndRound();
        database.Execute("DELETE FROM rounds WHERE after_visit = (SELECT max(id) FROM visits)");
        database.Execute("INSERT INTO rounds SELECT NULL, ?1, coalesce(max(id), 0), ?2 FROM visits", now, resumes);
        return now;
    }

    public void EndRound() => database.Execute("UPDATE rounds SET is_open = 0 WHERE is_open");

    public CurrentVersion? Before(long urlId) => !hasRound ? null : database.First(
        """
        SELECT v.id, v.status, v.text_id, v.payload_id, v.title, v.fields, v.error
        FROM pages p JOIN visits v ON v.id = p.visit_id WHERE p.url_id = ?1 AND p.is_good
        """,
        row => new CurrentVersion(
            row.Long(0), row.Int(1), row.LongOrNull(2), row.LongOrNull(3), row.TextOrNull(4), row.TextOrNull(5))
        {
            ErrorCode = row.TextOrNull(6),
        },
        urlId);

    /// <summary>
    /// Whether an answer is more likely a passing fault than the page's new state: a blank page, a refusal such as 403, or a
    /// temporary redirect, as to a login or a notice of maintenance. The visit is already stored.
    /// </summary>
    public bool IsDoubtful(long urlId, CurrentVersion before, Capture capture)
    {
        if (before.IsSuccess && capture.Error?.Code == Problems.Soft404)
        {
            // A 404 is believed at once. This is only a judgement, so it must be made twice in a row.
            return database.First(
                "SELECT error FROM visits WHERE url_id = ?1 ORDER BY id DESC LIMIT 1 OFFSET 1", row => row.Text(0), urlId)
                != Problems.Soft404;
        }

        var isSuspect = before.IsSuccess && capture.Answer?.Status switch
        {
            >= 200 and < 300 => before.TextId is not null
                && (string.IsNullOrWhiteSpace(capture.Content?.Text) || capture.Error?.Code == "not_rendered"),
            301 or 308 or 404 or 410 => false,
            _ => true,
        };
        return isSuspect && !HasLasted(urlId, before, capture, Doubts);
    }

    /// <summary>Whether so many stored visits since the current one have had this status, the first at least a day ago.</summary>
    public bool HasLasted(long urlId, CurrentVersion before, Capture capture, int visits) => database.Number(
        """
        SELECT count(*) >= ?3 AND min(fetched_at) <= ?4 FROM visits WHERE url_id = ?1 AND status = ?5
          AND id > max(?2, coalesce((SELECT max(id) FROM visits WHERE url_id = ?1 AND status = 304), 0))
        """,
        urlId, before.VisitId, visits, capture.At.AddDays(-1), capture.Answer?.Status) == 1;

    /// <summary>Records what has changed, if anything, now that a visit has become what its page shows.</summary>
    public ChangeKind? Judge(CurrentVersion? before, StoredVisit visit, Capture capture)
    {
        var isSuccess = capture.IsSuccess;
        var parts = before is { IsSuccess: true } && isSuccess ? PartsThatDiffer(before, visit, capture).ToList() : [];
        ChangeKind? kind = (before is { IsSuccess: true }, isSuccess) switch
        {
            (false, true) when hasRound => ChangeKind.New,
            (true, true) when parts.Count > 0 => ChangeKind.Updated,
            (true, false) => ChangeKind.Gone,
            _ => null,
        };
        if (kind is not null)
        {
            database.Execute(
                "INSERT INTO changes VALUES (?1, ?2, ?3, ?4)", visit.Id, visit.UrlId, (int)kind, string.Join('\n', parts));
        }

        return kind;
    }

    private IEnumerable<string> PartsThatDiffer(CurrentVersion before, StoredVisit visit, Capture capture)
    {
        var content = capture.Content;
        var sameBytes = before.PayloadId == visit.PayloadId;
        if (!sameBytes && before.Title != content?.Title)
        {
            yield return "title";
        }

        if (!sameBytes && before.TextId != visit.TextId
            && !Noise.IsAllThatDiffers(TextOf(before), content?.Text ?? "", capture.At))
        {
            yield return "text";
        }

        // Markup without text is a shell, whose tokens change all the time. Anything else, such as an image, is its bytes.
        if (!sameBytes && (before.TextId, visit.TextId) is (null, null)
            && capture.Answer?.ContentType?.Contains("html", StringComparison.OrdinalIgnoreCase) != true)
        {
            yield return "body";
        }

        // A field that only one side has is a change of template, and not of the page.
        foreach (var (name, values) in FieldsJson.Read(before.Fields)?.AsEnumerable() ?? [])
        {
            if (!sameBytes && content?.Fields?.GetValueOrDefault(name) is { } now && !now.SequenceEqual(values))
            {
                yield return name;
            }
        }
    }

    public string TextOf(CurrentVersion page) =>
        database.First("SELECT text FROM texts WHERE id = ?1", row => row.Text(0), page.TextId) ?? "";
}
