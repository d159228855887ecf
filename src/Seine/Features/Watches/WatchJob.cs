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
internal sealed class WatchJob(CrawlContext context, WatchList list, WatchMode mode, Outbox outbox) : ICrawlJob
{
    /// <summary>Above any page of the crawl's own.</summary>
    private const double Precedence = 1e10;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(1);
    private static readonly Reason Unwatched = new("unwatched", "no watch reaches it any more");

    private readonly WatchedPages watched = new(context.Catalog, context.Plan.Cleaner);
    private readonly AlertHistory history = new(context.Database);
    private readonly StoredPages pages = new(context.Catalog);
    private long edits = -1;

    public int Watches { get; private set; }

    public long Checks { get; private set; }

    public long Alerts => outbox.Posted;

    public IEnumerable<ICrawlHooks> Hooks =>
        [new PageHistories(Database), new WatchEvaluator(context, watched, history, Health, outbox)];

    public Func<Candidate, bool> IsRevisit => candidate => Locked(() => SubscriptionsTo(candidate.Url).Count > 0);

    public TimeSpan? RobotsMaxAge => TimeSpan.FromDays(1);

    public IEnumerable<PeriodicTask> Tasks => mode != WatchMode.Continuous ? [] :
    [
        new(Tick, FollowEditsAsync),
        new(Tick, async () => await QueueDueAsync(Now)),
        new(SweepInterval, SweepAsync),
        new(SweepInterval / 4, () => context.Frontier.RestoreHostsAsync(context.Options.MaxWait)),
    ];

    private WatchHealth Health => new(Database, outbox);

    private Database Database => context.Database;

    private DateTimeOffset Now => context.Options.Time.GetUtcNow();

    public async ValueTask StartAsync(CancellationToken cancellation)
    {
        context.Catalog.Changes.BeginRound(Now, resumes: false);
        await FollowEditsAsync();
        watched.BringForward(Now, early: mode switch { WatchMode.All => 1.01, WatchMode.Once => 0.1, _ => 0 });
        await QueueDueAsync(Now);
    }

    public bool FollowsFrom(Candidate page) => !context.Catalog.NonCrawl.Contains(context.Catalog.Urls.Find(page.Url.Href));

    /// <summary>A single pass goes on to the pages that it has only just found, and no others.</summary>
    public async ValueTask<bool> KeepRunningAsync()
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

        if (stuck.Count > 0)
        {
            context.Loop.RequestCommit();
        }

        return mode == WatchMode.Continuous || await QueueDueAsync(DateTimeOffset.UnixEpoch);
    }

    /// <summary>A watch goes beyond the crawl's scope, but not to what the crawl is told to keep away from.</summary>
    public Reason? Judge(Candidate candidate, UrlRule crawlRules) =>
        SubscriptionsTo(candidate.Url).Count > 0 || (candidate.Role == UrlRole.Asset && context.Options.Render)
            ? context.Plan.Bans(candidate)
            : context.Catalog.NonCrawl.Contains(context.Catalog.Urls.Find(candidate.Url.Href)) ? Unwatched
            : crawlRules(candidate);

    public FetchRequest Prepare(Candidate candidate, FetchRequest request) => Locked(() =>
    {
        var (urlId, subscriptions) = (context.Catalog.Urls.Find(request.Url.Href), SubscriptionsTo(request.Url));
        var isOutsideCrawl = context.Catalog.NonCrawl.Contains(urlId);
        if ((isOutsideCrawl || subscriptions.Count > 0)
            && !subscriptions.Exists(subscription => subscription.Watch.MayReachPrivate))
        {
            var hasLogins = context.Options.Credentials.Kinds.Count > 0;
            request = request with { PublicOnly = true, IsThirdParty = isOutsideCrawl && hasLogins };
        }

        // A 304 is of use only if every watch has seen the very visit that it confirms.
        var isInStep = !context.Options.Render
            && subscriptions.TrueForAll(subscription => subscription.Stage == SubscriptionStage.Seen)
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
                context.Fetcher.AddSeed(WebUrl.FromHref(watch.Url), withCredentials: false);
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
            await context.Frontier.ScheduleAsync(due);
        }

        return due.Count > 0;
    }

    /// <summary>Among equals the longest queued goes first, so a service that falls behind starves no page.</summary>
    private Candidate CandidateOf(List<Subscription> subscriptions)
    {
        var (urlId, depth) = (subscriptions[0].UrlId, subscriptions.Min(subscription => subscription.Depth));
        return (pages.CandidateOf(urlId) ?? new Candidate(WebUrl.FromHref(context.Catalog.Urls.UrlOf(urlId)), depth)) with
        {
            Priority = (Precedence * (1 + (int)subscriptions.Max(subscription => subscription.Watch.Urgency)))
                - Now.ToUnixTimeSeconds(),
        };
    }

    /// <summary>
    /// A page that only watches asked for, and that none covers now, leaves the catalog. Pruning reclaims its space.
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
            await context.Frontier.RemoveAsync(url);
        }

        context.Loop.RequestCommit();
    }

    /// <summary>It stays outside the crawl, so that a visit that is still under way cannot make it the crawl's.</summary>
    private WebUrl Expire(long urlId)
    {
        context.Catalog.RemovePage(urlId);
        return WebUrl.FromHref(context.Catalog.Urls.UrlOf(urlId));
    }

    private List<Subscription> SubscriptionsTo(WebUrl url) => watched.SubscriptionsTo(context.Catalog.Urls.Find(url.Href));

    private T Locked<T>(Func<T> work)
    {
        lock (Database.Gate)
        {
            return work();
        }
    }
}
