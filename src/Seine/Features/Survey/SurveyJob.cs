using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Profiles;
using Seine.Scoping;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Survey;

/// <summary>
/// The front-page policy. A site's redirects, its fallbacks and its probes are each a URL on the frontier, and what to do next is
/// read from the URL alone, so any worker can take any step and a kill loses none.
/// </summary>
internal sealed class SurveyJob(CrawlContext context, Profiler profiler) : ICrawlJob
{
    private const int BatchSize = 5_000;

    private readonly Database database = context.Database;
    private readonly SiteOptions options = context.Options.Sites;
    private readonly SiteLog log = new(context.Database, context.Plan.StartedAt);
    private readonly SiteDiscovery? discovery = context.Options.Sites.Discover ? new(context) : null;
    private readonly Probes? probes = context.Options.Sites.Probe ? new(context, profiler.Rules) : null;
    private bool hasEarlierSites;

    public Func<Candidate, bool>? IsRevisit { get; private set; }

    public TimeSpan? RobotsMaxAge => options.MaxAge < TimeSpan.FromDays(1) ? options.MaxAge : null;

    public bool WantsLinks => discovery is not null;

    private DateTimeOffset StartedAt => context.Plan.StartedAt;

    /// <summary>A profile from before this is too old.</summary>
    private DateTimeOffset Horizon => options.MaxAge < StartedAt - DateTimeOffset.UnixEpoch
        ? StartedAt - options.MaxAge
        : default;

    public async ValueTask StartAsync(CancellationToken cancellation)
    {
        database.Execute("INSERT OR REPLACE INTO settings VALUES (?1, 'survey')", WarningReader.CommandSetting);
        hasEarlierSites = database.Number("SELECT 1 FROM sites LIMIT 1") is not null;
        if (await QueueOldSitesAsync(cancellation) is > 0 and var old)
        {
            IsRevisit = WasVisited;
            context.Options.OnNotice?.Invoke($"Surveying again what is older than --max-age: {old:N0} of the sites.");
        }
    }

    public Reason? Judge(Candidate candidate, UrlRule crawlRules) => crawlRules(candidate) ?? discovery?.CapSubdomains(candidate);

    public FetchRequest Prepare(Candidate candidate, FetchRequest request) =>
        candidate.Role == UrlRole.Asset
            ? request with { TruncateAt = Probes.LongestRead }
            : request with { IsLast = probes is null };

    public IReadOnlyList<Outlink> LinksOf(Capture capture) =>
        capture.Candidate.Role != UrlRole.Page ? []
        : OnwardOf(capture) is { } onward ? [new(onward, OutlinkKind.Redirect)]
        : discovery?.NewSites(capture) ?? [];

    public VisitWriter? Analyse(Capture capture)
    {
        var from = capture.Candidate;
        if (from.Role != UrlRole.Page)
        {
            return probes?.Read(capture);
        }

        var site = profiler.Profile(capture) with { Start = StartOf(from), WillBeProbed = probes is not null };
        var onward = OnwardOf(capture);
        site = onward is null ? site : site with { Outcome = Site.Redirected, Url = onward.Href, HasProfile = false };
        return _ =>
        {
            // Why the bare domain failed says more than that there is no www. either.
            var isNew = log.Record(site, yields: capture.Answer is null && IsWwwFallback(from));
            if (isNew && site.Outcome == Site.Profiled)
            {
                discovery?.CountLinks(site, capture);
                probes?.Send(site, from);
            }

            GoOn(capture, onward);
        };
    }

    public void Skip(Candidate candidate, Reason reason)
    {
        if (candidate.Role == UrlRole.Page && reason.Code == "robots")
        {
            var site = profiler.Named(candidate.Url, reason.Code, context.Options.Time.GetUtcNow());
            log.Record(site with { Detail = reason.Detail, Start = StartOf(candidate) });
        }
    }

    public ValueTask FinishAsync(CancellationToken cancellation)
    {
        profiler.Relabel(database, cancellation);
        return default;
    }

    private static string StartOf(Candidate candidate) => candidate.Url.Href[(candidate.GuessedScheme ? "https://".Length : 0)..];

    /// <summary>A page that only refreshes itself leads nowhere.</summary>
    private static WebUrl? OnwardOf(Capture capture) =>
        capture.RedirectTo
            ?? (LinkSteps.OnwardUrl(capture) is { } refresh && refresh != capture.Candidate.Url ? refresh : null);

    private static bool IsWwwFallback(Candidate candidate) =>
        candidate.Url.Host.StartsWith(SiteName.Www, StringComparison.Ordinal)
        && (candidate.Referrer is null || candidate.Redirects > 0);

    /// <summary>A site that refuses the crawler is not asked under another name.</summary>
    private static Candidate? WwwFallback(Capture capture)
    {
        var (from, url) = (capture.Candidate, capture.Candidate.Url);
        var hasFailed = capture.Answer is { } answer
            ? answer.Status is 400 or 404 or 410 or 421 or >= 500
            : !from.GuessedScheme && capture.Error?.Code != "private_address";
        if (!hasFailed || from.Redirects > 0 || url.IsAddress || !url.Host.Contains('.') || SiteName.Of(url) != url.Authority)
        {
            return null;
        }

        var guesses = from.GuessedScheme || (from.Depth == 0 && url is { Scheme: "http", Port: 80 });
        var withWww = $"{(guesses ? "https" : url.Scheme)}://{SiteName.Www}{url.Authority}{url.PathAndQuery}";
        return WebUrl.TryParse(withWww, null, out var www)
            ? capture.Candidate with { Url = www, Referrer = url.Href, Redirects = 1, GuessedScheme = guesses }
            : null;
    }

    /// <summary>Takes the steps that the frontier would refuse as done, because an earlier survey took them.</summary>
    private void GoOn(Capture capture, WebUrl? onward)
    {
        var from = capture.Candidate;
        var fallback = WwwFallback(capture);
        if (fallback is not null)
        {
            context.Follower.Offer(fallback);
        }

        var next = onward is null
            ? fallback ?? LinkSteps.HttpFallback(capture)
            : LinkSteps.Step(from, onward, OutlinkKind.Redirect);
        if (next is not null && hasEarlierSites && IsDue(next.Url))
        {
            context.Follower.Repeat(next);
        }
    }

    private bool IsDue(WebUrl url) => database.Number(
        """
        SELECT 1 FROM sites WHERE site = ?2 AND (surveyed_at < ?4 OR outcome != 'ok' AND surveyed_at >= ?3)
          AND NOT EXISTS (SELECT 1 FROM visits WHERE url_id = ?1 AND fetched_at >= ?3)
        """,
        context.Catalog.Urls.Find(url.Href), SiteName.Of(url), StartedAt, Horizon) is not null;

    private bool WasVisited(Candidate candidate)
    {
        lock (database.Gate)
        {
            return database.Number(
                "SELECT 1 FROM pages WHERE url_id = ?1", context.Catalog.Urls.Find(candidate.Url.Href)) is not null;
        }
    }

    private async ValueTask<long> QueueOldSitesAsync(CancellationToken cancellation)
    {
        var (count, after) = (0L, 0L);
        while (!cancellation.IsCancellationRequested && database.All(
            "SELECT rowid, ifnull(start, url) FROM sites WHERE rowid > ?1 AND surveyed_at < ?2 ORDER BY rowid LIMIT ?3",
            row => (Row: row.Long(0), Start: row.Text(1)), after, Horizon, BatchSize) is [.., var last] batch)
        {
            await context.Frontier.ScheduleAsync(batch.ConvertAll(site => Restart(site.Start)));
            (count, after) = (count + batch.Count, last.Row);
        }

        return count;
    }

    private Candidate Restart(string start)
    {
        var isGuessed = !start.StartsWith("http://", StringComparison.Ordinal)
            && !start.StartsWith("https://", StringComparison.Ordinal);
        var url = WebUrl.FromHref(isGuessed ? $"https://{start}" : start);
        var depth = (int)(database.Number("SELECT depth FROM pages WHERE url_id = ?1", context.Catalog.Urls.Find(url.Href)) ?? 0);
        return new Candidate(url, depth) { GuessedScheme = isGuessed, Priority = -depth };
    }
}
