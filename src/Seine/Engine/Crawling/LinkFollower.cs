using Seine.Catalog;
using Seine.Frontier;
using Seine.Scoping;
using Seine.Steering;
using Seine.Storage;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>
/// Gives every link a fate: it goes to the frontier, or is recorded as skipped with its reason. Most links are repeats, and a
/// cache of recent ones answers for them without a query. All but <see cref="FlushAsync"/> runs under the database's gate.
/// </summary>
internal sealed class LinkFollower(
    CrawlPlan plan, CatalogWriter catalog, IFrontier frontier, ScopeRoots roots, SeedScope seedScope, ICoordinator coordinator)
{
    private static readonly Reason NoFollow = new(SkipLog.NoFollow, "only nofollow links lead to it; see --ignore-robots");

    private readonly CrawlOptions options = plan.Options;
    private readonly UrlRule rules = UrlRules.All([plan.Rules(roots), .. plan.Features.Select(feature => feature.LinkRule)]);
    private readonly CookieRedirects cookieRedirects = new(plan, catalog, roots);
    private readonly RecentCache<ulong, KnownUrl> recent = new(100_000);
    private readonly List<Candidate> afterSettling = [];
    private readonly Queue<Candidate> shortcuts = new();
    private Dictionary<WebUrl, double> priorities = [];
    private List<Candidate> admitted = [];
    private List<Candidate> again = [];
    private int scopeVersion;

    /// <summary>How many guessed links this run has held back.</summary>
    public long Guesses { get; private set; }

    /// <summary>Links as they are stored, with none of them offered.</summary>
    public List<StoredLink> Store(IReadOnlyList<Outlink> links) =>
        [.. links.Select(to => new StoredLink(catalog.Urls.Intern(to.Url.Href), to.Kind, to.NoFollow))];

    /// <summary>Offers some of a capture's links, and returns them as they are stored.</summary>
    public List<StoredLink> Follow(Capture capture, IReadOnlyList<Outlink> links)
    {
        var from = capture.Candidate;
        if (seedScope.OverridesNoFollow(capture))
        {
            links = [.. links.Select(link => link.IsNoFollowByPage ? link with { NoFollow = false } : link)];
            capture = capture with { Links = links };
        }

        if (from is { Depth: 0, Role: UrlRole.Page } && !options.IsUnscoped && seedScope.Review(capture) is { } gained)
        {
            scopeVersion++;
            Reconsider([.. catalog.Skipped.On(gained.Authority), .. catalog.Skipped.On(ScopeRoots.TwinOf(gained.Authority))]);
        }

        afterSettling.AddRange(cookieRedirects.After(capture));
        if (from.Role == UrlRole.Detour)
        {
            // What lies outside the scope leads only to where it sends its reader.
            links = LinkSteps.OnwardUrl(capture) is { } onward ? [new(onward, OutlinkKind.Redirect)] : [];
        }

        if (LinkSteps.HttpFallback(capture) is { } plain)
        {
            Offer(plain);
        }

        return Offer(from, links);
    }

    /// <summary>
    /// The same for a page that may have only just been recorded. The frontier would ignore it while it is leased.
    /// </summary>
    public void RepeatWhenSettled(Candidate page) => afterSettling.Add(page);

    /// <summary>Lets the repeats go on that have waited for their leases to end.</summary>
    public void Settled(IEnumerable<Lease> stillHeld)
    {
        if (afterSettling.Count > 0)
        {
            var held = stillHeld.Select(lease => lease.Candidate.Url).ToHashSet();
            again.AddRange(afterSettling.Where(page => !held.Contains(page.Url)));
            afterSettling.RemoveAll(page => !held.Contains(page.Url));
        }
    }

    /// <summary>Takes one URL into the scope, and offers it as a link of a page.</summary>
    public void Request(Candidate from, WebUrl url)
    {
        if (!roots.Contains(url))
        {
            roots.AddUrl(url);
            coordinator.Tell(new ControlCommand(CommandKind.Url, url.Href));
        }

        Offer(LinkSteps.Step(from, url, OutlinkKind.Link));
    }

    /// <summary>Queues a URL whether or not it has been fetched before.</summary>
    public void Repeat(Candidate candidate) => again.Add(candidate);

    public List<StoredLink> Offer(Candidate from, IReadOnlyList<Outlink> links)
    {
        var stored = new List<StoredLink>(links.Count);
        foreach (var link in links)
        {
            var (url, kind) = (link.Url, link.Kind);
            var refusal = link.NoFollow && !options.IgnoreRobots ? NoFollow
                : link.Refusal ?? (kind == OutlinkKind.Guess ? GuessedLinks.Untried : null);
            Guesses += kind == OutlinkKind.Guess && !recent.TryGet(url.Key, out _) ? 1 : 0;
            var id = recent.TryGet(url.Key, out var seen)
                && seen.Covers(
                    LinkSteps.DepthOf(from.Depth, kind), LinkSteps.RoleOf(from.Role, kind), refusal is not null, scopeVersion)
                ? seen.UrlId
                : Offer(LinkSteps.Step(from, url, kind), refusal);
            stored.Add(new StoredLink(id, kind, link.NoFollow));
        }

        return stored;
    }

    /// <summary>Returns the URL's id.</summary>
    public long Offer(Candidate candidate, Reason? linkRefusal = null)
    {
        var id = catalog.Urls.Intern(candidate.Url.Href, out var firstSight);

        // The link's own reason comes first, as it still stands when a later run has wider rules.
        var refusal = linkRefusal ?? rules(candidate);
        recent.Set(
            candidate.Url.Key,
            new KnownUrl(id, candidate.Depth, refusal is null, candidate.Role, linkRefusal is not null, scopeVersion));
        if (refusal is not null)
        {
            catalog.Skipped.Refuse(id, firstSight, candidate, refusal);
            return id;
        }

        admitted.Add(candidate);
        if (candidate.Role == UrlRole.Page)
        {
            OfferSitemaps(candidate.Url);
        }

        return id;
    }

    /// <summary>Asks for the sitemaps of a page's origin, if they are wanted, by way of its robots.txt.</summary>
    public void OfferSitemaps(WebUrl page)
    {
        if (options.Sitemaps && WebUrl.FromHref(page.Origin + RobotsCache.Path) is var robots
            && !(recent.TryGet(robots.Key, out var seen) && seen.Admitted))
        {
            Offer(new Candidate(robots) { Role = UrlRole.Robots });
        }
    }

    /// <summary>Queues those of the skipped URLs that today's rules admit.</summary>
    public void Reconsider(IEnumerable<SkippedUrl> skipped)
    {
        foreach (var (candidate, reason) in skipped)
        {
            var stands = reason is "too_many_redirects" or SkipLog.Filtered or SkipLog.Guess || reason == GuessedLinks.Wrong.Code
                || (reason == NoFollow.Code && !options.IgnoreRobots) || candidate.Role == UrlRole.Detour;
            _ = !stands && Readmit(candidate);
        }
    }

    /// <summary>Queues a URL that was skipped, and returns false if today's rules refuse it.</summary>
    public bool Readmit(Candidate candidate)
    {
        if (rules(candidate) is not null)
        {
            return false;
        }

        catalog.Skipped.Forget(candidate.Url);
        again.Add(candidate with { Priority = -candidate.Depth, IsSecondLook = true });
        return true;
    }

    /// <summary>The id of a link of the page that is being recorded, unless a rule refused it.</summary>
    public long? AdmittedId(WebUrl url) => recent.TryGet(url.Key, out var seen) && seen.Admitted ? seen.UrlId : null;

    /// <summary>A seed keeps its place ahead of every link.</summary>
    public void Prioritise(WebUrl url, double priority) =>
        priorities[url] = recent.TryGet(url.Key, out var seen) && seen.Depth == 0 ? 0 : priority;

    /// <summary>A page that is done has a shorter path, so its links are offered again from there.</summary>
    public void Shorten(Candidate page) => shortcuts.Enqueue(page);

    /// <summary>Hands what was admitted to the frontier.</summary>
    public async ValueTask FlushAsync()
    {
        if (priorities.Count > 0)
        {
            await ReviseAsync();
        }

        if (again.Count > 0)
        {
            await frontier.ScheduleAsync(Interlocked.Exchange(ref again, []));
        }

        while (admitted.Count + shortcuts.Count > 0)
        {
            var batch = Interlocked.Exchange(ref admitted, []);
            var admissions = await frontier.AddAsync(batch);
            lock (catalog.Database.Gate)
            {
                foreach (var (candidate, admission) in batch.Zip(admissions))
                {
                    if (admission == Admission.New)
                    {
                        catalog.Skipped.Forget(candidate.Url);
                    }
                    else if (admission == Admission.Shortcut)
                    {
                        Shorten(candidate);
                    }
                }
            }

            if (shortcuts.TryDequeue(out var page))
            {
                var elsewhere = await coordinator.FindLinksAsync(page);
                lock (catalog.Database.Gate)
                {
                    // A stored link does not say that it was filtered out, so its URL's fate must.
                    var links = catalog.Visits.Shorten(page) is [_, ..] here ? here : elsewhere;
                    Offer(page, links.FindAll(link => catalog.Skipped.ReasonFor(link.Url) != SkipLog.Filtered));
                }
            }
        }
    }

    /// <summary>URLs that are about to be queued take their priorities along, so that no worker meets them without.</summary>
    private ValueTask ReviseAsync()
    {
        var revised = Interlocked.Exchange(ref priorities, []);
        Candidate Ranked(Candidate link) =>
            revised.TryGetValue(link.Url, out var priority) ? link with { Priority = priority } : link;
        (admitted, again) = (admitted.ConvertAll(Ranked), again.ConvertAll(Ranked));
        return frontier.ReviseAsync([.. revised.Select(link => new Candidate(link.Key) { Priority = link.Value })]);
    }

    private readonly record struct KnownUrl(
        long UrlId, int Depth, bool Admitted, UrlRole Role, bool LinkWasRefused, int ScopeVersion)
    {
        /// <summary>Whether meeting the URL again in this way could change nothing.</summary>
        public bool Covers(int depth, UrlRole role, bool linkIsRefused, int scopeVersion) =>
            depth >= Depth && (Admitted || (role == Role && (linkIsRefused || !LinkWasRefused) && scopeVersion == ScopeVersion));
    }
}
