using Seine.Catalog;
using Seine.Frontier;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>
/// Stores visits as they arrive and commits them in batches. Links are queued at once, which is harmless to repeat. A page is
/// acknowledged no earlier than the commit that holds it, so a kill at any instant can repeat work but never lose it.
/// </summary>
internal sealed class VisitRecorder(CrawlContext context, ICrawlJob job, HookList hooks, UncommittedResponses uncommitted)
{
    // Short of the limit on uncommitted responses, so that requests go on while a batch is being committed.
    private const int BatchSize = UncommittedResponses.Limit * 7 / 8;

    private static readonly TimeSpan LongestUncommitted = TimeSpan.FromMilliseconds(500);

    private readonly List<VisitResult> unacknowledged = [];
    private readonly CatalogWriter catalog = context.Catalog;
    private readonly IFrontier frontier = context.Frontier;
    private readonly LinkFollower follower = context.Follower;
    private readonly RunLog run = context.Run;
    private readonly TimeProvider time = context.Options.Time;
    private int requests;
    private long? dirtySince;

    /// <summary>The leases that stay open until the next commit.</summary>
    public IEnumerable<Lease> Unacknowledged => unacknowledged.Select(visit => visit.Settlement?.Lease).OfType<Lease>();

    public bool IsCommitDue => dirtySince is { } since
        && (requests >= BatchSize || (uncommitted.IsFull && requests >= BatchSize / 4)
            || time.GetElapsedTime(since) >= LongestUncommitted);

    public async ValueTask RecordAsync(List<VisitResult> visits)
    {
        if (visits.Count == 0)
        {
            return;
        }

        dirtySince ??= time.GetTimestamp();
        lock (catalog.Database.Gate)
        {
            visits.ForEach(Store);
        }

        await follower.FlushAsync();
        bool MustWait(VisitResult visit) => visit.IsFinal && !frontier.CommitsWithCatalog;
        unacknowledged.AddRange(visits.Where(MustWait));
        await SettleAsync(visits.FindAll(visit => !MustWait(visit)));
    }

    public async ValueTask CommitAsync()
    {
        Commit();
        await SettleAsync(unacknowledged);
        unacknowledged.Clear();
    }

    /// <summary>Keeps what was fetched when the frontier is lost. The leases lapse, so their links are found again.</summary>
    public void CommitWithoutFrontier(List<VisitResult> visits)
    {
        lock (catalog.Database.Gate)
        {
            visits.ForEach(Store);
        }

        Commit();
        unacknowledged.Clear();
    }

    private void Commit()
    {
        lock (catalog.Database.Gate)
        {
            hooks.ForEach(each => each.Save());
            run.Save();
        }

        catalog.Commit();
        hooks.ForEach(each => each.Committed());
        uncommitted.Remove(requests);
        (requests, dirtySince) = (0, null);
    }

    private void Store(VisitResult visit)
    {
        requests += visit.Requests;
        run.Count(visit.Requests, visit.Capture?.Answer?.Exchange.PayloadLength ?? 0);
        var leased = visit.Settlement?.Lease.Candidate;
        if (leased is not null && visit.Skip is { } reason)
        {
            catalog.Skipped.Record(leased, reason);
            catalog.Gaps.Set(catalog.Urls.Intern(leased.Url.Href), null);
            hooks.ForEach(each => each.Skip(leased, reason));
        }

        if (leased is not null && visit.Sitemaps.Count > 0)
        {
            follower.Offer(leased, [.. visit.Sitemaps.Select(url => new Outlink(url, OutlinkKind.Sitemap))]);
        }

        if (visit.Capture is { } capture)
        {
            var isOwn = job.FollowsFrom(capture.Candidate);
            var links = isOwn ? follower.Follow(capture, job.LinksOf(capture)) : follower.Store(capture.Links);
            if (isOwn && capture.IsPage)
            {
                catalog.NonCrawl.Remove(catalog.Urls.Intern(capture.Candidate.Url.Href));
            }

            var stored = catalog.Visits.Record(run.Id, capture, links);
            foreach (var write in visit.Writers)
            {
                write(stored);
            }

            if (visit.IsFinal && capture.IsPage)
            {
                hooks.ForEach(each => each.Complete(stored.UrlId));
            }
        }
    }

    private async ValueTask SettleAsync(List<VisitResult> visits)
    {
        List<LeaseOutcome> settlements = [];
        List<TokenRelease> releases = [];
        foreach (var visit in visits)
        {
            if (visit.Settlement is { } settlement)
            {
                settlements.Add(settlement);
                var isSpent = visit.IsFinal && visit.Capture?.Answer is not null;
                releases.Add(new TokenRelease(settlement.Lease, visit.Budgets, isSpent));
                if (visit.GoesLast)
                {
                    follower.Prioritise(
                        settlement.Lease.Candidate.Url, Candidate.LastPriority - settlement.Lease.Candidate.Depth);
                }
            }
        }

        if (settlements.Count == 0)
        {
            return;
        }

        await frontier.Tokens.ReleaseAsync(releases);
        foreach (var settled in await frontier.SettleAsync(settlements))
        {
            if (settled.Shortcut is { } page)
            {
                follower.Shorten(page);
            }
        }

        follower.Settled(Unacknowledged.Except(settlements.Select(settlement => settlement.Lease)));
        await follower.FlushAsync();
    }
}
