using Seine.Catalog;
using Seine.Fetching;
using Seine.Focus;
using Seine.Frontier;
using Seine.Pacing;
using Seine.Rendering;
using Seine.Scoping;
using Seine.Steering;
using Seine.Units;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>One run on one folder. This is where the parts of a crawl are put together.</summary>
internal sealed class CrawlSession(
    CrawlPlan plan, ICoordinator coordinator, CatalogWriter catalog, IFetcher fetcher, Renderer? renderer, BandwidthCap? cap)
{
    private readonly CrawlOptions options = plan.Options;
    private readonly TimeProvider time = plan.Options.Time;
    private readonly RunLog run = new(catalog.Database, plan.Options.Time);
    private readonly ScopeRoots roots = new(catalog.Database, plan.Options.Scope, plan.DomainOf);
    private readonly Politeness politeness = new(plan.Options.Delay, plan.Options.PerHost, plan.Options.MaxWait);

    public async Task RunAsync(SeedSource seeds, CrawlJob? job, Func<Page, ValueTask>? deliver, CancellationToken interrupted)
    {
        await using var frontier = coordinator.OpenFrontier(catalog, run);
        await using var parts = Assemble(frontier);
        var seedLoader = new SeedLoader(plan, catalog, roots, parts.Follower, fetcher, coordinator);
        var steering = new SteeringReader(coordinator.Commands, parts, seedLoader);
        await coordinator.EnterAsync(parts, steering);
        await new Guests(parts).DismissAsync();
        await seedLoader.RunAsync(seeds, needsSeeds: job is null && coordinator is LocalCoordinator, interrupted);
        await steering.TakeChargeAsync();
        await (job?.Invoke(parts, interrupted) ?? RetryFailuresAsync(frontier));
        await (coordinator.IsFirst ? frontier.RestoreHostsAsync(options.MaxWait) : default);
        Announce(revisits: parts.IsRevisit is not null);

        using var results = new ResultQueue(time);
        var uncommitted = new UncommittedResponses();
        using var connections = new ConnectionLimit(options.Concurrency, time);
        using var line = cap is null ? null : new BandwidthGate(cap, new ServerRates(catalog.Database, time), time);
        var downloader = new Downloader(fetcher, politeness, uncommitted, results, connections, coordinator.Addresses, time)
        {
            Bandwidth = line,
            StillHolds = frontier.Holds,
            Pacer = renderer is null && line is null ? null : new HostPacer(options.MaxWait, time),
        };
        var recorder = new VisitRecorder(catalog, frontier, parts.Follower, run, uncommitted, parts.Analysers, time)
        {
            Deliver = deliver,
            Outbox = parts.Outbox,
        };
        var loop = new CrawlLoop(frontier, MakeVisitor(parts, downloader), downloader, recorder, results, time)
        {
            MaxTime = options.MaxTime,
            Tasks = parts.Tasks,
            StaysAlive = parts.StaysAlive,
            IsPaused = () => steering.IsPaused,
        };

        parts.CommitAsync = recorder.CommitAsync;
        await recorder.CommitAsync();
        await coordinator.BeginAsync(results.Wake);
        var ending = await loop.RunAsync(interrupted);
        await recorder.CommitAsync();
        await coordinator.LeaveAsync();
        parts.Analysers.ForEach(analyser => analyser.Finish(interrupted));
        run.Ending = interrupted.IsCancellationRequested ? CrawlEnding.Interrupted : ending;
        await recorder.CommitAsync();
        await (parts.Outbox?.FinishAsync(interrupted) ?? Task.CompletedTask);
    }

    private CrawlParts Assemble(IFrontier frontier)
    {
        var rules = plan.Rules(roots);
        var withinShard = options.Sharing.Shard is { } shard ? UrlRules.All(rules, new ShardFilter(shard).Judge) : rules;
        var follower = new LinkFollower(catalog, frontier, roots, withinShard, options) { ScopeMoved = AnnounceMove };
        var parts = new CrawlParts(plan, catalog, frontier, follower, run)
        {
            Fetcher = fetcher,
            LastRules = { options.Sharing.Crossover ? rules : withinShard },
        };
        parts.StaysAlive = () => options.Sharing.Crossover ? ShardFilter.CrossAsync(parts) : new(false);
        new StandardParts(parts).AddAll();
        return parts;
    }

    private PageVisitor MakeVisitor(CrawlParts parts, Downloader downloader)
    {
        var reader = new ResponseReader(plan.Parsing, plan.Cleaner, options.Compression) { WantsLinks = parts.WantsLinks };
        var rules = UrlRules.All([.. parts.LastRules]);
        var robots = new RobotsCache(parts.Frontier, downloader, reader, plan.Blocked, options.Retries, time)
        {
            AgentToken = plan.Parsing.AgentToken,
            MaxAge = parts.RobotsMaxAge,
        };
        var subrequests = new Subrequests(Judge, options.IgnoreRobots ? null : robots, downloader, options.Retries, time)
        {
            OnNotice = options.OnNotice,
        };
        Reason? Judge(Candidate candidate)
        {
            lock (catalog.Database.Gate)
            {
                return rules(candidate);
            }
        }

        return new PageVisitor
        {
            Rules = Judge,
            Budgets = new Budgets(
                parts.Frontier.Tokens, options.MaxPages, options.MaxPagesPerHost, options.MaxPagesPerDomain, plan.DomainOf, time)
            {
                IsRevisit = parts.IsRevisit,
            },
            Robots = robots,
            ObeysRobots = !options.IgnoreRobots,
            LearnsFromEachPage = options.Order != CrawlOrder.Breadth || options.Topic.IsGiven,
            Politeness = politeness,
            Downloader = downloader,
            RequestFor = parts.RequestFor,
            Render = renderer is null
                ? (_, _) => default
                : new PageRendering(renderer, subrequests, options.PerHost, options.Fetch.Deadline).RenderAsync,
            Reader = reader,
            Analysers = parts.Analysers,
            Retries = options.Retries,
            Time = time,
        };
    }

    /// <summary>
    /// Failures wait until all else is done, so that resuming a long crawl does not begin with every dead link.
    /// </summary>
    private async ValueTask RetryFailuresAsync(IFrontier frontier)
    {
        if (coordinator.IsFirst && run.Previous is { Ending: CrawlEnding.Finished }
            && await frontier.RequeueParkedAsync() is > 0 and var failures)
        {
            options.OnNotice?.Invoke($"Trying again what failed in the last run: {failures:N0} of the URLs.");
        }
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

    private void AnnounceMove(WebUrl seed, WebUrl target)
    {
        coordinator.Tell(new ControlCommand(CommandKind.Root, target.Href, roots.FolderHolding(target) ?? "/"));

        // Among many seeds, a redirect is no news.
        if (plan.Seeds.Count > 0)
        {
            options.OnNotice?.Invoke($"{seed} leads to {target}. Scope: {roots.Describe()}");
        }
    }
}
