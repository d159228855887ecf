using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Judging;
using Seine.Pacing;
using Seine.Scoping;
using Seine.Steering;
using Seine.Units;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>One run on one folder. This is where the parts of a crawl are put together.</summary>
internal sealed class CrawlSession(
    CrawlPlan plan, ICoordinator coordinator, CatalogWriter catalog, IFetcher fetcher, BandwidthCap? cap)
{
    private readonly CrawlOptions options = plan.Options;
    private readonly TimeProvider time = plan.Options.Time;
    private readonly RunLog run = new(catalog.Database, plan.Options.Time);
    private readonly ScopeRoots roots = new(catalog.Database, catalog.Urls, plan.Options.Scope, plan.DomainOf);
    private readonly Politeness politeness = new(plan.Options.Delay, plan.Options.PerHost, plan.Options.MaxWait);

    /// <param name="makeJob">Null for a plain crawl.</param>
    public async Task RunAsync(SeedSource seeds, Func<CrawlContext, ICrawlJob>? makeJob, CancellationToken interrupted)
    {
        await using var frontier = coordinator.OpenFrontier(catalog, run);
        using var results = new ResultQueue(time);
        var seedScope = new SeedScope(options, catalog, roots) { Widened = AnnounceWidening };
        var follower = new LinkFollower(plan, catalog, frontier, roots, seedScope, coordinator);
        var context = new CrawlContext(plan, catalog, frontier, follower, run, fetcher, results, interrupted);
        var job = makeJob?.Invoke(context) ?? new PlainCrawlJob(context, () => coordinator.IsFirst);
        await using var hooks = new HookList();
        var seedLoader = new SeedLoader(context, roots, seedScope, coordinator, hooks);
        var steering = new SteeringReader(coordinator.Commands, context, seedLoader);
        hooks.Add(plan.Features.SelectMany(feature => feature.Hooks(context)));
        hooks.Add([.. coordinator.HooksFor(context), new GuessedLinks(context), .. job.Hooks, job, steering]);
        hooks.Add(coordinator.LastHooksFor(context));

        await coordinator.EnterAsync(context, steering);
        await context.DequeueNonCrawlUrlsAsync();
        await seedLoader.RunAsync(seeds, needsSeeds: makeJob is null && coordinator is LocalCoordinator, interrupted);
        await steering.ObeyAsync();
        await hooks.ForEachAsync(each => each.StartAsync(interrupted));
        await (coordinator.IsFirst ? frontier.RestoreHostsAsync(options.MaxWait) : default);
        Announce(revisits: job.IsRevisit is not null);
        await CrawlAsync(context, job, hooks);
    }

    private async Task CrawlAsync(CrawlContext context, ICrawlJob job, HookList hooks)
    {
        var (frontier, interrupted, uncommitted) = (context.Frontier, context.Interrupted, new UncommittedResponses());
        using var connections = new ConnectionLimit(options.Concurrency, time);
        using var bandwidth = cap is null ? null : new BandwidthGate(cap, new ServerRates(catalog.Database, time), time);
        var needsPacer = bandwidth is not null || plan.Features.Any(feature => feature.MakesSubrequests);
        var downloader = new Downloader(fetcher, politeness, uncommitted, context.Loop, connections, coordinator.Addresses, time)
        {
            Bandwidth = bandwidth,
            StillHolds = frontier.Holds,
            Pacer = needsPacer ? new HostPacer(options.MaxWait, time) : null,
        };
        var recorder = new VisitRecorder(context, job, hooks, uncommitted);
        var loop = new CrawlLoop(context, MakeVisitor(context, job, hooks, downloader), downloader, recorder, hooks);

        await recorder.CommitAsync();
        var ending = CrawlEnding.Interrupted;
        try
        {
            await coordinator.BeginAsync();
            ending = await loop.RunAsync();
            await recorder.CommitAsync();
            await coordinator.LeaveAsync();
        }
        catch (FrontierLostException lost)
        {
            recorder.CommitWithoutFrontier(context.Loop.TakeVisits());
            if (!interrupted.IsCancellationRequested)
            {
                throw;
            }

            options.OnNotice?.Invoke($"What was fetched is committed. {lost.Message}");
        }

        await hooks.ForEachAsync(each => each.FinishAsync(interrupted));
        run.Ending = interrupted.IsCancellationRequested ? CrawlEnding.Interrupted : ending;
        await recorder.CommitAsync();
        await hooks.ForEachAsync(each => each.CloseAsync(interrupted));
    }

    private PageVisitor MakeVisitor(CrawlContext context, ICrawlJob job, HookList hooks, Downloader downloader)
    {
        var (frontier, compression) = (context.Frontier, options.HasFolder ? options.Compression : 0);
        var reader = new ResponseReader(plan.Parsing, plan.Cleaner, compression) { WantsLinks = job.WantsLinks };
        var crawlRules = UrlRules.All(plan.Rules(roots), hooks.Judge);
        var robots = new RobotsCache(frontier, downloader, reader, plan.Blocked, options.Retries, time)
        {
            AgentToken = plan.Parsing.AgentToken,
            MaxAge = job.RobotsMaxAge,
        };
        Reason? Judge(Candidate candidate)
        {
            lock (catalog.Database.Gate)
            {
                return job.Judge(candidate, crawlRules);
            }
        }

        return new PageVisitor(plan, hooks)
        {
            Rules = Judge,
            Budgets = new Budgets(
                frontier.Tokens, options.MaxPages, options.MaxPagesPerHost, options.MaxPagesPerDomain, plan.DomainOf, time)
            {
                IsRevisit = job.IsRevisit,
            },
            Robots = robots,
            Politeness = politeness,
            Downloader = downloader,
            Subrequests = new Subrequests(Judge, options.IgnoreRobots ? null : robots, downloader, options.Retries, time)
            {
                OnNotice = options.OnNotice,
            },
            Reader = reader,
            Judge = new ResponseJudge(context, new ComparisonRequests(plan, downloader, reader)),
        };
    }

    private void Announce(bool revisits)
    {
        if (!revisits && !options.IsUnscoped)
        {
            options.OnNotice?.Invoke($"Scope: {roots.Describe()}");
        }

        if (catalog.BytesMovedAside > 0)
        {
            var size = Sizes.Rough(catalog.BytesMovedAside);
            options.OnNotice?.Invoke($"Moved {size} of records that were never committed to {catalog.Folder.Uncommitted}.");
        }
    }

    private void AnnounceWidening(WebUrl target, string why)
    {
        coordinator.Tell(new ControlCommand(CommandKind.Root, target.Href, roots.FolderHolding(target) ?? "/"));

        // Among many seeds, this is no news.
        if (plan.Seeds.Count > 0 || options.Scope == CrawlScope.Auto)
        {
            options.OnNotice?.Invoke($"{why}. Scope: {roots.Describe()}");
        }
    }
}
