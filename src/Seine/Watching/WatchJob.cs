using Seine.Alerts;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Freshness;
using Seine.Frontier;
using Seine.Scoping;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Watching;

/// <summary>
/// Makes a run the watch service: it queues each watched page once a period, and sets the visits before the watches.
/// </summary>
internal sealed class WatchJob(CrawlParts parts, WatchList list, WatchMode mode)
{
    /// <summary>Above any page of the crawl's own.</summary>
    private const double Precedence = 1e10;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(1);
    private static readonly Reason Unwatched = new("unwatched", "no watch reaches it any more");

    private readonly Reach reach = new(parts.Catalog, parts.Plan.Cleaner);
    private readonly Stories stories = new(parts.Catalog.Database);
    private readonly StoredPages pages = new(parts.Catalog);
    private long edits = -1;

    public int Watches { get; private set; }

    public long Checks { get; private set; }

    public Outbox Outbox { get; } = parts.OpenOutbox();

    private Troubles Troubles => new(Database, Outbox);

    private Database Database => parts.Catalog.Database;

    private DateTimeOffset Now => parts.Plan.Options.Time.GetUtcNow();

    public async ValueTask StartAsync()
    {
        var (plain, crawlRules) = (parts.RequestFor, UrlRules.All([.. parts.LastRules]));
        parts.Catalog.Changes.BeginRound(Now, resumes: false);
        parts.LastRules.Clear();
        parts.LastRules.Add(candidate => Judge(candidate, crawlRules));
        parts.RequestFor = candidate => RequestFor(plain(candidate));
        parts.IsRevisit = candidate => Locked(() => InterestsIn(candidate.Url).Count > 0);
        parts.Follower.FollowsFrom = candidate => !reach.IsGuest(parts.Catalog.Urls.Find(candidate.Url.Href));
        (parts.RobotsMaxAge, parts.StaysAlive) = (TimeSpan.FromDays(1), OnIdleAsync);
        parts.Analysers.AddRange(new Histories(Database), new Annotator(parts, reach, stories, Troubles));
        await FollowEditsAsync();
        reach.Hasten(Now, early: mode switch { WatchMode.All => 1.01, WatchMode.Once => 0.1, _ => 0 });
        await QueueDueAsync(Now);
        if (mode == WatchMode.Continuous)
        {
            parts.Chores.Add(new Chore(Tick, FollowEditsAsync));
            parts.Chores.Add(new Chore(Tick, async () => await QueueDueAsync(Now)));
            parts.Chores.Add(new Chore(SweepInterval, SweepAsync));
            parts.Chores.Add(new Chore(SweepInterval / 4, () => parts.Frontier.RestoreHostsAsync(parts.Plan.Options.MaxWait)));
        }
    }

    /// <summary>A single pass goes on to the pages that it has only just found, and no others.</summary>
    private async ValueTask<bool> OnIdleAsync()
    {
        // With nothing left to lease, a check that has had no outcome is stuck on a host that is set aside.
        var stuck = Locked(reach.Unsettled);
        lock (Database.Gate)
        {
            foreach (var interest in stuck)
            {
                Troubles.Note(interest, Now, "its host keeps failing, or asks for too long a wait", isLasting: false);
                reach.Settle(interest, interest.Stage);
            }
        }

        await (stuck.Count > 0 ? parts.CommitAsync() : default);
        return mode == WatchMode.Continuous || await QueueDueAsync(DateTimeOffset.UnixEpoch);
    }

    /// <summary>A watch goes beyond the crawl's scope, but not to what the crawl is told to keep away from.</summary>
    private Reason? Judge(Candidate candidate, UrlRule crawlRules) =>
        InterestsIn(candidate.Url).Count > 0 || (candidate.Role == UrlRole.Asset && parts.Plan.Options.Render)
            ? parts.Plan.Bans(candidate)
            : reach.IsGuest(parts.Catalog.Urls.Find(candidate.Url.Href)) ? Unwatched : crawlRules(candidate);

    private FetchRequest RequestFor(FetchRequest request) => Locked(() =>
    {
        var (urlId, interests) = (parts.Catalog.Urls.Find(request.Url.Href), InterestsIn(request.Url));
        var isGuest = reach.IsGuest(urlId);
        if ((isGuest || interests.Count > 0) && !interests.Exists(interest => interest.Watch.MayReachPrivate))
        {
            var hasLogins = parts.Plan.Options.Credentials.Kinds.Count > 0;
            request = request with { PublicOnly = true, IsThirdParty = isGuest && hasLogins };
        }

        // A 304 is of use only if every watch has seen the very visit that it confirms.
        var isInStep = !parts.Plan.Options.Render && interests.TrueForAll(interest => interest.Stage == Stage.Seen)
            && interests.DistinctBy(interest => interest.Lens).All(interest => Database.Number(
                "SELECT 1 FROM watch_views v JOIN pages p USING (url_id, visit_id) WHERE url_id = ?1 AND v.lens = ?2",
                urlId, interest.Lens.Id) is not null);
        return isInStep ? pages.IfChanged(request) : request;
    });

    private async ValueTask FollowEditsAsync()
    {
        if (list.Edits is var count && count != edits)
        {
            var watches = list.Definitions();
            (edits, Watches) = (count, watches.Count);
            foreach (var watch in watches.Where(watch => watch.MayReachPrivate))
            {
                parts.Fetcher.AddSeed(WebUrl.FromHref(watch.Url), withCredentials: false);
            }

            lock (Database.Gate)
            {
                reach.Follow(watches, Now);
            }

            await SweepAsync();
        }
    }

    private async ValueTask<bool> QueueDueAsync(DateTimeOffset by)
    {
        var due = Locked(() => reach.TakeDue(by, Now)
            .Where(interests => interests.Exists(interest => !interest.IsQueued)).Select(CandidateOf)
            .OrderByDescending(candidate => candidate.Priority).ToList());
        Checks += due.Count;
        if (due.Count > 0)
        {
            await parts.Frontier.ScheduleAsync(due);
        }

        return due.Count > 0;
    }

    /// <summary>Among equals the longest queued goes first, so a service that falls behind starves no page.</summary>
    private Candidate CandidateOf(List<Interest> interests)
    {
        var (urlId, depth) = (interests[0].UrlId, interests.Min(interest => interest.Depth));
        return (pages.CandidateOf(urlId) ?? new Candidate(WebUrl.FromHref(parts.Catalog.Urls.UrlOf(urlId)), depth)) with
        {
            Priority = (Precedence * (1 + (int)interests.Max(interest => interest.Watch.Urgency))) - Now.ToUnixTimeSeconds(),
        };
    }

    /// <summary>
    /// A page that only watches asked for, and that none reaches now, leaves the catalog. Pruning reclaims its space.
    /// </summary>
    private async ValueTask SweepAsync()
    {
        var expired = Locked(() =>
        {
            stories.Expire(Now);
            return reach.Sweep(Now).ConvertAll(Expire);
        });
        foreach (var url in expired)
        {
            await parts.Frontier.RemoveAsync(url);
        }

        await parts.CommitAsync();
    }

    /// <summary>It stays a guest, so that a visit that is still under way cannot make it the crawl's.</summary>
    private WebUrl Expire(long urlId)
    {
        parts.Analysers.ForEach(analyser => analyser.Forget(urlId));
        Array.ForEach(
            ["pages", "histories", "changes"], table => Database.Execute($"DELETE FROM {table} WHERE url_id = ?1", urlId));
        return WebUrl.FromHref(parts.Catalog.Urls.UrlOf(urlId));
    }

    private List<Interest> InterestsIn(WebUrl url) => reach.InterestsIn(parts.Catalog.Urls.Find(url.Href));

    private T Locked<T>(Func<T> work)
    {
        lock (Database.Gate)
        {
            return work();
        }
    }
}
