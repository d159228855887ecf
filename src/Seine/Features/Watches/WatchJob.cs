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

    private readonly WatchedPages watched = new(parts.Catalog, parts.Plan.Cleaner);
    private readonly AlertHistory history = new(parts.Catalog.Database);
    private readonly StoredPages pages = new(parts.Catalog);
    private long edits = -1;

    public int Watches { get; private set; }

    public long Checks { get; private set; }

    public Outbox Outbox { get; } = parts.OpenOutbox();

    private WatchHealth Health => new(Database, Outbox);

    private Database Database => parts.Catalog.Database;

    private DateTimeOffset Now => parts.Plan.Options.Time.GetUtcNow();

    public async ValueTask StartAsync()
    {
        var (plain, crawlRules) = (parts.RequestFor, UrlRules.All([.. parts.LastRules]));
        parts.Catalog.Changes.BeginRound(Now, resumes: false);
        parts.LastRules.Clear();
        parts.LastRules.Add(candidate => Judge(candidate, crawlRules));
        parts.RequestFor = candidate => RequestFor(plain(candidate));
        parts.IsRevisit = candidate => Locked(() => SubscriptionsTo(candidate.Url).Count > 0);
        parts.Follower.FollowsFrom = candidate => !watched.IsGuest(parts.Catalog.Urls.Find(candidate.Url.Href));
        (parts.RobotsMaxAge, parts.StaysAlive) = (TimeSpan.FromDays(1), OnIdleAsync);
        parts.Analysers.AddRange(new PageHistories(Database), new WatchEvaluator(parts, watched, history, Health));
        await FollowEditsAsync();
        watched.Hasten(Now, early: mode switch { WatchMode.All => 1.01, WatchMode.Once => 0.1, _ => 0 });
        await QueueDueAsync(Now);
        if (mode == WatchMode.Continuous)
        {
            parts.Tasks.Add(new PeriodicTask(Tick, FollowEditsAsync));
            parts.Tasks.Add(new PeriodicTask(Tick, async () => await QueueDueAsync(Now)));
            parts.Tasks.Add(new PeriodicTask(SweepInterval, SweepAsync));
            parts.Tasks.Add(new PeriodicTask(SweepInterval / 4, () => parts.Frontier.RestoreHostsAsync(parts.Plan.Options.MaxWait)));
        }
    }

    /// <summary>A single pass goes on to the pages that it has only just found, and no others.</summary>
    private async ValueTask<bool> OnIdleAsync()
    {
        // With nothing left to lease, a check that has had no outcome is stuck on a host that is set aside.
        var stuck = Locked(watched.Unsettled);
        lock (Database.Gate)
        {
            foreach (var subscription in stuck)
            {
                Health.Note(subscription, Now, "its host keeps failing, or asks for too long a wait", isLasting: false);
                watched.Settle(subscription, subscription.Stage);
            }
        }

        await (stuck.Count > 0 ? parts.CommitAsync() : default);
        return mode == WatchMode.Continuous || await QueueDueAsync(DateTimeOffset.UnixEpoch);
    }

    /// <summary>A watch goes beyond the crawl's scope, but not to what the crawl is told to keep away from.</summary>
    private Reason? Judge(Candidate candidate, UrlRule crawlRules) =>
        SubscriptionsTo(candidate.Url).Count > 0 || (candidate.Role == UrlRole.Asset && parts.Plan.Options.Render)
            ? parts.Plan.Bans(candidate)
            : watched.IsGuest(parts.Catalog.Urls.Find(candidate.Url.Href)) ? Unwatched : crawlRules(candidate);

    private FetchRequest RequestFor(FetchRequest request) => Locked(() =>
    {
        var (urlId, subscriptions) = (parts.Catalog.Urls.Find(request.Url.Href), SubscriptionsTo(request.Url));
        var isGuest = watched.IsGuest(urlId);
        if ((isGuest || subscriptions.Count > 0) && !subscriptions.Exists(subscription => subscription.Watch.MayReachPrivate))
        {
            var hasLogins = parts.Plan.Options.Credentials.Kinds.Count > 0;
            request = request with { PublicOnly = true, IsThirdParty = isGuest && hasLogins };
        }

        // A 304 is of use only if every watch has seen the very visit that it confirms.
        var isInStep = !parts.Plan.Options.Render && subscriptions.TrueForAll(subscription => subscription.Stage == SubscriptionStage.Seen)
            && subscriptions.DistinctBy(subscription => subscription.Filter).All(subscription => Database.Number(
                "SELECT 1 FROM watch_views v JOIN pages p USING (url_id, visit_id) WHERE url_id = ?1 AND v.lens = ?2",
                urlId, subscription.Filter.Id) is not null);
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
                watched.Follow(watches, Now);
            }

            await SweepAsync();
        }
    }

    private async ValueTask<bool> QueueDueAsync(DateTimeOffset by)
    {
        var due = Locked(() => watched.TakeDue(by, Now)
            .Where(subscriptions => subscriptions.Exists(subscription => !subscription.IsQueued)).Select(CandidateOf)
            .OrderByDescending(candidate => candidate.Priority).ToList());
        Checks += due.Count;
        if (due.Count > 0)
        {
            await parts.Frontier.ScheduleAsync(due);
        }

        return due.Count > 0;
    }

    /// <summary>Among equals the longest queued goes first, so a service that falls behind starves no page.</summary>
    private Candidate CandidateOf(List<Subscription> subscriptions)
    {
        var (urlId, depth) = (subscriptions[0].UrlId, subscriptions.Min(subscription => subscription.Depth));
        return (pages.CandidateOf(urlId) ?? new Candidate(WebUrl.FromHref(parts.Catalog.Urls.UrlOf(urlId)), depth)) with
        {
            Priority = (Precedence * (1 + (int)subscriptions.Max(subscription => subscription.Watch.Urgency))) - Now.ToUnixTimeSeconds(),
        };
    }

    /// <summary>
    /// A page that only watches asked for, and that none reaches now, leaves the catalog. Pruning reclaims its space.
    /// </summary>
    private async ValueTask SweepAsync()
    {
        var expired = Locked(() =>
        {
            history.Expire(Now);
            return watched.Sweep(Now).ConvertAll(Expire);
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

    private List<Subscription> SubscriptionsTo(WebUrl url) => watched.SubscriptionsTo(parts.Catalog.Urls.Find(url.Href));

    private T Locked<T>(Func<T> work)
    {
        lock (Database.Gate)
        {
            return work();
        }
    }
}
