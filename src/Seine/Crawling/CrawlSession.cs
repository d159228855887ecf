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
    CrawlPlan plan, ITeam team, CatalogWriter catalog, IFetcher fetcher, Renderer? renderer, BandwidthCap? cap)
{
    private readonly CrawlOptions options = plan.Options;
    private readonly TimeProvider time = plan.Options.Time;
    private readonly RunLog run = new(catalog.Database, plan.Options.Time);
    private readonly ScopeRoots roots = new(catalog.Database, plan.Options.Scope, plan.DomainOf);
    private readonly Politeness politeness = new(plan.Options.Delay, plan.Options.PerHost, plan.Options.MaxWait);

    public async Task RunAsync(SeedSource seeds, CrawlJob? job, Func<Page, ValueTask>? deliver, CancellationToken interrupted)
    {
        await using var frontier = team.OpenFrontier(catalog, run);
        await using var parts = Assemble(frontier);
        var seeding = new Seeding(plan, catalog, roots, parts.Follower, fetcher, team);
        var helm = new Helm(team.Orders, parts, seeding);
        await team.EnterAsync(parts, helm);
        await new Guests(parts).DismissAsync();
        await seeding.RunAsync(seeds, needsSeeds: job is null && team is TeamOfOne, interrupted);
        await helm.TakeChargeAsync();
        await (job?.Invoke(parts, interrupted) ?? RetryFailuresAsync(frontier));
        await (team.IsFirst ? frontier.RestoreHostsAsync(options.MaxWait) : default);
        Announce(revisits: parts.IsRevisit is not null);

        using var inbox = new Inbox(time);
        var backlog = new Backlog();
        using var connections = new ConnectionLimit(options.Concurrency, time);
        using var line = cap is null ? null : new BandwidthGate(cap, new ServerRates(catalog.Database, time), time);
        var requester = new Requester(fetcher, politeness, backlog, inbox, connections, team.Addresses, time)
        {
            Line = line,
            StillHolds = frontier.Holds,
            Pacer = renderer is null && line is null ? null : new HostPacer(options.MaxWait, time),
        };
        var recorder = new Recorder(catalog, frontier, parts.Follower, run, backlog, parts.Analysers, time)
        {
            Deliver = deliver,
            Outbox = parts.Outbox,
        };
        var loop = new CrawlLoop(frontier, MakeVisitor(parts, requester), requester, recorder, inbox, time)
        {
            MaxTime = options.MaxTime,
            Chores = parts.Chores,
            StaysAlive = parts.StaysAlive,
            IsPaused = () => helm.IsPaused,
        };

        parts.CommitAsync = recorder.CommitAsync;
        await recorder.CommitAsync();
        await team.BeginAsync(inbox.Wake);
        var ending = await loop.RunAsync(interrupted);
        await recorder.CommitAsync();
        await team.LeaveAsync();
        parts.Analysers.ForEach(analyser => analyser.Finish(interrupted));
        run.Ending = interrupted.IsCancellationRequested ? CrawlEnding.Interrupted : ending;
        await recorder.CommitAsync();
        await (parts.Outbox?.FinishAsync(interrupted) ?? Task.CompletedTask);
    }

    private CrawlParts Assemble(IFrontier frontier)
    {
        var rules = plan.Rules(roots);
        var withinShard = options.Sharing.Shard is { } shard ? UrlRules.All(rules, new ShardBorder(shard).Judge) : rules;
        var follower = new LinkFollower(catalog, frontier, roots, withinShard, options) { ScopeMoved = AnnounceMove };
        var parts = new CrawlParts(plan, catalog, frontier, follower, run)
        {
            Fetcher = fetcher,
            LastRules = { options.Sharing.Crossover ? rules : withinShard },
        };
        parts.StaysAlive = () => options.Sharing.Crossover ? ShardBorder.CrossAsync(parts) : new(false);
        new StandardParts(parts).AddAll();
        return parts;
    }

    private Visitor MakeVisitor(CrawlParts parts, Requester requester)
    {
        var reader = new ResponseReader(plan.Parsing, plan.Cleaner, options.Compression) { WantsLinks = parts.WantsLinks };
        var rules = UrlRules.All([.. parts.LastRules]);
        var robots = new RobotsDesk(parts.Frontier, requester, reader, plan.Blocked, options.Retries, time)
        {
            AgentToken = plan.Parsing.AgentToken,
            MaxAge = parts.RobotsMaxAge,
        };
        var subrequests = new Subrequests(Judge, options.IgnoreRobots ? null : robots, requester, options.Retries, time)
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

        return new Visitor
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
            Requester = requester,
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
        if (team.IsFirst && run.Previous is { Ending: CrawlEnding.Finished }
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
        team.Tell(new Order(OrderKind.Root, target.Href, roots.FolderHolding(target) ?? "/"));

        // Among many seeds, a redirect is no news.
        if (plan.Seeds.Count > 0)
        {
            options.OnNotice?.Invoke($"{seed} leads to {target}. Scope: {roots.Describe()}");
        }
    }
}
