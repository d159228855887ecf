using System.Security.Cryptography;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Duplicates;
using Seine.Frontier;
using Seine.Pacing;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Steering;
using Seine.Visiting;

namespace Seine.Redis.Workers;

/// <summary>One worker's ties to a shared crawl. There is no coordinator: every worker runs this and nothing else.</summary>
internal sealed class RedisCoordinator : ICoordinator, ICommandSync
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(5);

    private readonly string id = RandomNumberGenerator.GetHexString(12, lowercase: true);
    private readonly string name;
    private readonly CrawlStore store;
    private readonly RedisFrontier frontier;
    private readonly RedisCommandLog commands;
    private readonly SharedAddressSlots addresses;
    private readonly SharedLinks links;
    private readonly Heartbeat heartbeat;
    private readonly Queue<(TimeSpan At, long Pages)> recent = new();
    private (CrawlContext Context, SteeringReader Steering) run;
    private SharedDuplicates? duplicates;
    private Recovery? recovery;
    private bool hasBegun;
    private long caughtUpWith;

    public RedisCoordinator(CrawlStore store, CrawlOptions options)
    {
        (this.store, Options) = (store, options);
        frontier = new RedisFrontier(store, options.Sharing.Lease, id) { CommandSync = this };
        commands = new RedisCommandLog(store, trustFor: TimeSpan.FromSeconds(1));
        addresses = new SharedAddressSlots(store, id, options.PerIp, options.Sharing.Lease);
        links = new SharedLinks(store);
        name = store.Connection.Journal!.Worker;
        heartbeat = new Heartbeat(store, id, name) { OnPosition = position => frontier.Poller.WorkerPosition = position };
    }

    public CrawlOptions Options { get; }

    public bool IsFirst { get; private set; }

    public ICommandLog Commands => commands;

    public IAddressSlots Addresses => addresses;

    public long CommandsSeen => commands.Seen;

    public ByteBucket BucketOf(long bytesPerSecond) => async bytes => TimeSpan.FromMicroseconds(
        (long)await store.TokensOf("bytes").CallAsync("takeBytes", bytes, bytesPerSecond, BandwidthCap.BucketSeconds));

    public IFrontier OpenFrontier(CatalogWriter catalog, RunLog run) => frontier;

    public void Tell(ControlCommand command) => commands.Defer(command);

    public IEnumerable<ICrawlHooks> HooksFor(CrawlContext context)
    {
        duplicates = Options.Sharing.LocalDuplicates ? null : new(store, context.Catalog, Options.Duplicates.Threshold);
        return new ICrawlHooks?[] { Options.Depth is null ? null : links, duplicates, new Reporting(this) }.OfType<ICrawlHooks>();
    }

    public IEnumerable<ICrawlHooks> LastHooksFor(CrawlContext context) =>
        [recovery = new Recovery(store, frontier, commands, heartbeat, context)];

    public ValueTask<List<Outlink>> FindLinksAsync(Candidate page) => Options.Depth is null ? new([]) : links.FindAsync(page);

    public async ValueTask EnterAsync(CrawlContext context, SteeringReader steering)
    {
        run = (context, steering);
        WorkerTables.Save(context.Database, new Membership(store.Id, store.Name, store.Keys.Shards));
        WorkerTables.SaveName(context.Database, name);
        WorkerTables.SaveGaps(context.Database, []);
        if (!await WakeupSubscription.ListenAsync(store, id, frontier, onShard: context.Loop.Wake, onCrawl: OnCrawlChanged))
        {
            Options.OnNotice?.Invoke(
                $"warning: this Redis user may not subscribe to {KeySpace.ChannelOf(store.Name)}, so it polls.");
        }

        await ReportAsync();
        var workers = await heartbeat.StartAsync();
        await RequireAdmissionAsync();
        IsFirst = workers == 1;
        Options.OnNotice?.Invoke(
            $"Joined the crawl {store.Name} on {store.Connection.Address}, as worker {workers} of {workers}.");
    }

    public async ValueTask BeginAsync()
    {
        hasBegun = true;
        await commands.FlushAsync();

        // By now, what a killed watch service of this folder left in the frontier has been dismissed.
        await (Options.Sharing.RunsAlone ? Task.CompletedTask : store.Crawl.CallAsync("release", name));
    }

    public async ValueTask LeaveAsync()
    {
        await recovery!.CheckLastAsync();
        if (Options.Sharing.RunsAlone)
        {
            await run.Context.DequeueNonCrawlUrlsAsync();
            await store.Crawl.CallAsync("release", name);
        }

        await ReportAsync();
        await Task.WhenAll(heartbeat.LeaveAsync(), addresses.DrainAsync());
        var workers = await Heartbeat.ListAsync(store);
        var (pages, successes) = (workers.Sum(worker => worker.Pages), workers.Sum(worker => worker.Successes));
        Options.OnNotice?.Invoke($"Left the crawl {store.Name}. Pages in all its workers' folders: {pages:N0}.");
        WorkerTables.Save(run.Context.Catalog.Database, new Membership(store.Id, store.Name, store.Keys.Shards, successes));
        var gaps = await SharedGaps.ReadAsync(store, frontier);
        WorkerTables.SaveGaps(run.Context.Database, recovery.HasLateLoss ? [.. SharedGap.Named(gaps, "stopped")] : gaps);
    }

    public Task PublishAsync() => Task.WhenAll(commands.FlushAsync(), links.FlushAsync());

    public async Task CatchUpAsync(long commandsSeen)
    {
        if (commandsSeen > run.Steering.Position && commandsSeen != caughtUpWith)
        {
            commands.Invalidate();
            await run.Steering.ObeyAsync();
            caughtUpWith = commandsSeen;
        }
    }

    public async Task<bool> IsAnyWorkerBusyAsync() => (bool)await store.Crawl.CallAsync("isStirring");

    public async ValueTask DisposeAsync()
    {
        await store.Connection.DisposeAsync();
        await heartbeat.DisposeAsync();
    }

    private async Task RequireAdmissionAsync()
    {
        if ((string[]?)await store.Crawl.CallAsync("admit", name, Options.Sharing.RunsAlone) is [var kind, var other])
        {
            await heartbeat.LeaveAsync();
            throw new InputException(kind == "keeper"
                ? $"The watches of {other} have the crawl {store.Name} to themselves. Stop that service. If it was killed, "
                    + "call Watcher.RunAsync with WatchMode.Once on its folder."
                : $"Watches need the crawl {store.Name} to themselves, and the worker {other} is running. Stop it, or keep the "
                    + "watches in a folder of their own.");
        }
    }

    private void OnCrawlChanged()
    {
        commands.Invalidate();
        heartbeat.BeatNow();
    }

    private async ValueTask ReportAsync()
    {
        await (duplicates?.MatchAsync() ?? Task.CompletedTask);
        if (hasBegun)
        {
            heartbeat.Position = run.Steering.Position;
        }

        var database = run.Context.Catalog.Database;
        lock (database.Gate)
        {
            var totals = new CatalogCounts(database);
            var (now, pages) = (Shard.Now, totals.Statuses.Values.Sum());
            recent.Enqueue((now, pages));
            var then = now - recent.Peek().At > RateWindow ? recent.Dequeue() : recent.Peek();
            heartbeat.Report = new WorkerReport(
                pages, totals.Statuses.Where(status => status.Key / 100 == 2).Sum(status => status.Value), totals.Errors,
                DuplicateRows.Count(database) + (duplicates?.Count ?? 0), run.Context.Run.Bytes,
                now > then.At ? (pages - then.Pages) / (now - then.At).TotalSeconds : 0);
        }
    }

    private sealed class Reporting(RedisCoordinator worker) : ICrawlHooks
    {
        public IEnumerable<PeriodicTask> Tasks => [new(ReportInterval, worker.ReportAsync)];
    }
}
