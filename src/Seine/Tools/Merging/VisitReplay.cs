using System.Collections;
using Seine.Catalog;
using Seine.Storage;

namespace Seine.Merging;

/// <summary>Records one folder's visits again in the merged one, and knows what its ids have become there.</summary>
internal sealed class VisitReplay : IDisposable
{
    private readonly CatalogWriter target;
    private readonly StoredCaptures captures;
    private readonly IEnumerator<StoredCapture> visits;
    private readonly long[] urlIds;
    private readonly long[] visitIds;
    private readonly BitArray isSkipped;
    private readonly List<(long AfterVisit, DateTimeOffset StartedAt)> rounds;

    public VisitReplay(MergeSource source, CatalogWriter target)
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

    /// <summary>What a column's ids have become, by its name.</summary>
    public Dictionary<string, Func<long, SqlValue>> Translations => new()
    {
        ["url_id"] = id => UrlOf(id),
        ["referrer_id"] = id => UrlOf(id),
        ["parent_id"] = id => UrlOf(id),
        ["visit_id"] = id => visitIds[id],
        ["text_id"] = TextOf,
    };

    /// <summary>The merged ids of the URLs that its folder met and did not pass over.</summary>
    public IEnumerable<long> Admitted => urlIds.Where((id, own) => id != 0 && !isSkipped[own]);

    public bool MoveNext() => visits.MoveNext();

    /// <summary>When its folder began a recrawl, counted from 0, or null unless that was before the next visit.</summary>
    public DateTimeOffset? StartOfRound(int number) =>
        number < rounds.Count && rounds[number].AfterVisit < Next.VisitId ? rounds[number].StartedAt : null;

    /// <summary>A visit that another input holds too, because that is a copy or an earlier merge, is recorded once.</summary>
    public void RecordNext(long runId)
    {
        var (visitId, urlId, capture, links, isRevisit) = Next;
        var digest = capture.Answer?.Exchange.PayloadDigest;
        if (isRevisit && target.Database.Number("SELECT 1 FROM payloads WHERE digest = ?1", digest) is null)
        {
            throw new SeineException(
                $"{Source.Layout.Root} lacks the payload of {capture.Candidate.Url}. CrawlFolder.Verify tells more.");
        }

        var known = target.Database.Number(
            "SELECT id FROM visits WHERE url_id = ?1 AND fetched_at = ?2", UrlOf(urlId), capture.At);
        visitIds[visitId] = known ?? Record(runId, capture, links.ConvertAll(link => link with { UrlId = UrlOf(link.UrlId) }));
    }

    public long UrlOf(long id) => urlIds[id] is not 0 and var known ? known
        : urlIds[id] = target.Urls.Intern(
            Source.Database.First("SELECT url FROM urls WHERE id = ?1", row => row.Text(0), id) ?? "");

    public void Dispose()
    {
        visits.Dispose();
        captures.Dispose();
    }

    /// <summary>Where pruning has dropped what a page showed before, only its own folder still knows what had changed.</summary>
    private long Record(long runId, Capture capture, List<StoredLink> links)
    {
        var visit = target.Visits.Record(runId, capture, links);
        if (visit is { IsCurrent: true, PreviousId: null } && StartOfRound(0) is not null)
        {
            target.Database.Execute("DELETE FROM changes WHERE visit_id = ?1", visit.Id);
            foreach (var row in Source.Database.Query("SELECT kind, parts FROM changes WHERE visit_id = ?1", Next.VisitId))
            {
                target.Database.Execute(
                    "INSERT INTO changes VALUES (?, ?, ?, ?)", visit.Id, visit.UrlId, row.Int(0), row.Text(1));
            }
        }

        return visit.Id;
    }

    private SqlValue TextOf(long id) => target.Database.Number(
        "SELECT id FROM texts WHERE hash = ?1",
        Source.Database.First("SELECT hash FROM texts WHERE id = ?1", row => row.Bytes(0).ToArray(), id));
}
