using System.Collections;
using Seine.Catalog;
using Seine.Storage;

namespace Seine.Merging;

/// <summary>Records one folder's visits again in the merged one, and knows what its ids have become there.</summary>
internal sealed class Replay : IDisposable
{
    private readonly CatalogWriter target;
    private readonly StoredCaptures captures;
    private readonly IEnumerator<StoredCapture> visits;
    private readonly long[] urlIds;
    private readonly long[] visitIds;
    private readonly BitArray isSkipped;
    private readonly List<(long AfterVisit, DateTimeOffset StartedAt)> rounds;

    public Replay(MergeSource source, CatalogWriter target)
    {
        (Source, this.target, captures) = (source, target, new StoredCaptures(source));
        (urlIds, visitIds) = (new long[source.LastIdOf("urls") + 1], new long[source.LastIdOf("visits") + 1]);
        rounds = source.Database.All("SELECT after_visit, started_at FROM rounds ORDER BY id", row => (row.Long(0), row.Time(1)));
        isSkipped = new BitArray(urlIds.Length);
        foreach (var row in source.Database.Query("SELECT url_id FROM skipped"))
        {
            isSkipped[row.Int(0)] = true;
        }

        visits = captures.All().GetEnumerator();
    }

    public MergeSource Source { get; }

    public StoredCapture Next => visits.Current;

    /// <summary>The recrawls that its folder had begun before the next visit.</summary>
    public IEnumerable<DateTimeOffset> RoundsBegun =>
        rounds.TakeWhile(round => round.AfterVisit < Next.VisitId).Select(round => round.StartedAt);

    /// <summary>The merged ids of the URLs that its folder met and did not pass over.</summary>
    public IEnumerable<long> Admitted => urlIds.Where((id, own) => id != 0 && !isSkipped[own]);

    public bool MoveNext() => visits.MoveNext();

    /// <summary>A visit that another input holds too, because that is a copy or an earlier merge, is recorded once.</summary>
    public void RecordNext(long runId)
    {
        var (visitId, urlId, capture, links, isRevisit) = Next;
        if (isRevisit
            && target.Database.Number("SELECT 1 FROM payloads WHERE digest = ?1", capture.Answer?.Exchange.PayloadDigest) is null)
        {
            throw new InputException($"{Source.Layout.Root} has had old visits pruned by its watches, so it cannot be merged.");
        }

        visitIds[visitId] = target.Database.Number(
            "SELECT id FROM visits WHERE url_id = ?1 AND fetched_at = ?2", UrlOf(urlId), capture.At)
            ?? target.Visits.Record(runId, capture, links.ConvertAll(link => link with { UrlId = UrlOf(link.UrlId) })).Id;
    }

    public long UrlOf(long id) => urlIds[id] is not 0 and var known ? known
        : urlIds[id] = target.Urls.Intern(
            Source.Database.First("SELECT url FROM urls WHERE id = ?1", row => row.Text(0), id) ?? "");

    public long VisitOf(long id) => visitIds[id];

    public SqlValue TextOf(long id) => target.Database.Number(
        "SELECT id FROM texts WHERE hash = ?1",
        Source.Database.First("SELECT hash FROM texts WHERE id = ?1", row => row.Bytes(0).ToArray(), id));

    public void Dispose()
    {
        visits.Dispose();
        captures.Dispose();
    }
}
