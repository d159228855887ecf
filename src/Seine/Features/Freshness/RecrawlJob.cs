using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Scoping;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Freshness;

/// <summary>Makes a run a recrawl: it queues the stored pages that are due, and asks for each only if it has changed.</summary>
/// <param name="readsAfresh">A 304 would be of no use: the pages are rendered, or other things are now taken from them.</param>
internal sealed class RecrawlJob(CrawlContext context, RecrawlMode mode, bool readsAfresh) : ICrawlJob
{
    private const int BatchSize = 5_000;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    private static readonly Reason OverBudget = new("over_daily_budget", "it waits for its share of --visits-per-day");

    private readonly StoredPages pages = new(context.Catalog);
    private readonly RevisitScheduler scheduler = new(context.Database, context.Options.Revisits);
    private readonly List<Candidate> redirectTargets = [];
    private readonly HashSet<WebUrl> scheduledTargets = [];
    private readonly RecentCache<WebUrl, bool> paid = new(BatchSize);
    private long sitemapsPlannedFor;

    public DateTimeOffset StartedAt { get; private set; }

    public RevisitScheduler Scheduler => scheduler;

    public IEnumerable<ICrawlHooks> Hooks => [new PageHistories(Database)];

    public Func<Candidate, bool> IsRevisit => pages.Has;

    public TimeSpan? RobotsMaxAge => TimeSpan.Zero;

    public IEnumerable<PeriodicTask> Tasks => mode != RecrawlMode.Continuous ? [] :
    [
        new(Tick, () => Now >= scheduler.PlannedUntil ? PlanAsync() : QueueDueAsync()),
        new(Hour, LookForNewUrlsAsync) { LastRun = context.Options.Time.GetTimestamp() },
        new(Hour / 6, () => context.Frontier.RestoreHostsAsync(context.Options.MaxWait)),
    ];

    private Database Database => context.Database;

    private DateTimeOffset Now => context.Options.Time.GetUtcNow();

    private long LastSitemapVisit =>
        Database.Number("SELECT max(id) FROM visits INDEXED BY visits_to_sitemaps WHERE role = 2") ?? 0;

    public async ValueTask StartAsync(CancellationToken cancellation)
    {
        var now = Now;
        StartedAt = context.Catalog.Changes.BeginRound(now, resumes: mode != RecrawlMode.Continuous);
        if (StartedAt != now)
        {
            context.Options.OnNotice?.Invoke("Going on with the recrawl that was left unfinished.");
        }

        await (mode == RecrawlMode.All ? QueueAllAsync(cancellation) : PlanAsync());
        await LookForNewUrlsAsync();
    }

    public Reason? Judge(Candidate candidate, UrlRule crawlRules) =>
        crawlRules(candidate) ?? (mode == RecrawlMode.All ? null : PayForNewUrl(candidate));

    public FetchRequest Prepare(Candidate candidate, FetchRequest request) => readsAfresh ? request : pages.IfChanged(request);

    /// <summary>A page that redirects to fetch a cookie needs the page at the other end, whether or not that is due.</summary>
    public VisitWriter? Analyse(Capture capture) =>
        capture.RedirectTo is { } target && target != capture.Candidate.Url ? visit => NoteRedirect(visit, target) : null;

    public async ValueTask<bool> KeepRunningAsync()
    {
        if (redirectTargets.Count > 0)
        {
            await context.Frontier.ScheduleAsync([.. redirectTargets]);
            redirectTargets.Clear();
            return true;
        }

        if (mode != RecrawlMode.All && LastSitemapVisit != sitemapsPlannedFor)
        {
            await PlanAsync();
            return true;
        }

        context.Catalog.Changes.EndRound();
        return mode == RecrawlMode.Continuous;
    }

    private void NoteRedirect(StoredVisit visit, WebUrl target)
    {
        if (!visit.IsCurrent && scheduledTargets.Count < BatchSize && scheduledTargets.Add(target)
            && pages.CandidateOf(context.Catalog.Urls.Find(target.Href)) is { } known)
        {
            redirectTargets.Add(known);
        }
    }

    /// <summary>A URL may have several turns before it is requested, and pays only in the first.</summary>
    private Reason? PayForNewUrl(Candidate candidate)
    {
        var isFree = context.Options.Revisits.VisitsPerDay is null || candidate.Role is UrlRole.Sitemap or UrlRole.Robots
            || (candidate.Role == UrlRole.Asset && context.Options.Render) || pages.Has(candidate);
        if (isFree || paid.TryGet(candidate.Url, out _))
        {
            return null;
        }

        if (!scheduler.Budget.TrySpendOnNewUrl(Now))
        {
            return OverBudget;
        }

        paid.Set(candidate.Url, true);
        return null;
    }

    /// <summary>Queues the pages that this round has not queued or seen yet.</summary>
    private async ValueTask QueueAllAsync(CancellationToken cancellation)
    {
        var (histories, now) = (new PageHistories(Database), Now);
        var all = Database.All(
            """
            SELECT p.url_id FROM pages p LEFT JOIN histories h USING (url_id)
            WHERE coalesce(h.planned_at, 0) < ?1 AND p.visit_id <= (SELECT max(after_visit) FROM rounds)
              AND p.url_id NOT IN (SELECT url_id FROM guests)
            """,
            row => row.Long(0), StartedAt);
        foreach (var batch in all.Chunk(BatchSize).TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            Array.ForEach(batch, urlId => histories.NotePlanned(urlId, now));
            await context.Frontier.ScheduleAsync([.. batch.Select(urlId => pages.CandidateOf(urlId)).OfType<Candidate>()]);
        }

        await ReconsiderAsync(OverBudget.Code, long.MaxValue);
    }

    private async ValueTask PlanAsync()
    {
        long room;
        lock (Database.Gate)
        {
            sitemapsPlannedFor = LastSitemapVisit;
            scheduler.Plan(Now, looksAhead: mode == RecrawlMode.Continuous);
            scheduledTargets.Clear();
        }

        await QueueDueAsync();
        lock (Database.Gate)
        {
            room = scheduler.Budget.NewUrls(Now);
        }

        await ReconsiderAsync(OverBudget.Code, room);
    }

    private async ValueTask QueueDueAsync()
    {
        while (TakeDue() is [_, ..] batch)
        {
            await context.Frontier.ScheduleAsync(batch);
        }
    }

    private List<Candidate> TakeDue()
    {
        lock (Database.Gate)
        {
            return [.. scheduler.Take(Now, BatchSize).Select(visit => pages.CandidateOf(visit.UrlId) is { } page
                ? page with { Priority = Math.Log(1 + visit.Worth) }
                : null).OfType<Candidate>()];
        }
    }

    /// <summary>Reads the sitemaps again, and asks again about what robots.txt forbade.</summary>
    private async ValueTask LookForNewUrlsAsync()
    {
        List<WebUrl> sitemaps;
        lock (Database.Gate)
        {
            sitemaps = !context.Options.Sitemaps ? [] : Database.All(
                "SELECT url FROM urls WHERE id IN (SELECT url_id FROM visits WHERE role = 2)",
                row => WebUrl.FromHref(row.Text(0)));
        }

        await context.Frontier.ScheduleAsync(
        [
            .. sitemaps.Select(url => new Candidate(url) { Role = UrlRole.Sitemap }),
            .. sitemaps.Select(url => url.Origin).Distinct()
                .Select(origin => new Candidate(WebUrl.FromHref(origin + "/robots.txt")) { Role = UrlRole.Robots }),
        ]);
        if (mode == RecrawlMode.All || context.Options.Revisits.VisitsPerDay is null)
        {
            await ReconsiderAsync("robots", long.MaxValue);
        }
    }

    private async ValueTask ReconsiderAsync(string reason, long most)
    {
        lock (Database.Gate)
        {
            if (most > 0 && new CatalogCounts(Database).Skipped.ContainsKey(reason))
            {
                var skipped = context.Catalog.Skipped.Batches().SelectMany(batch => batch).Where(url => url.Reason == reason);
                context.Follower.Reconsider(skipped.Take((int)Math.Min(most, int.MaxValue)));
            }
        }

        await context.Follower.FlushAsync();
    }
}
