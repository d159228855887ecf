using Seine.Catalog;
using Seine.Storage;

namespace Seine.Freshness;

/// <summary>What a recrawl found, with what it had found before it was last stopped.</summary>
public sealed class RecrawlSummary
{
    internal RecrawlSummary(Database database, DateTimeOffset startedAt)
    {
        const string InRound = "visit_id > (SELECT max(after_visit) FROM rounds)";
        long Changed(ChangeKind kind) =>
            database.Number($"SELECT count(*) FROM changes WHERE {InRound} AND kind = ?1", (int)kind) ?? 0;
        (New, Updated, Gone) = (Changed(ChangeKind.New), Changed(ChangeKind.Updated), Changed(ChangeKind.Gone));
        (Unchanged, Unanswered) = database.First(
            $"""
            SELECT sum(checked_at >= ?1), sum(coalesce(checked_at, 0) < ?1) FROM histories
            WHERE planned_at >= ?1 AND url_id NOT IN (SELECT url_id FROM changes WHERE {InRound})
            """,
            row => (row.Long(0), row.Long(1)), startedAt);
    }

    /// <summary>The pages that were not there before.</summary>
    public long New { get; }

    /// <summary>The pages whose text, title or fields differ.</summary>
    public long Updated { get; }

    /// <summary>The pages that are no longer there.</summary>
    public long Gone { get; }

    /// <summary>The pages that were found as they were.</summary>
    public long Unchanged { get; }

    /// <summary>
    /// The pages that were due and gave no usable answer, or were not reached. They keep their last good version.
    /// </summary>
    public long Unanswered { get; }

    /// <summary>The pages that were due, and that the day's budget did not cover.</summary>
    public long OverBudget { get; internal init; }

    /// <summary>When the first of the pages that were not due will be.</summary>
    public DateTimeOffset? NextDue { get; internal init; }

    /// <summary>How the folder stands.</summary>
    public CrawlStatus Status { get; internal init; } = null!;
}
