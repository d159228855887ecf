using Seine.Catalog;
using Seine.Crawling;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Storage;

namespace Seine.Redis.Workers;

/// <summary>
/// Puts back from a worker's folder what Redis has lost. Whoever notices a loss puts every worker that was running in doubt, and
/// each clears itself once it has checked. So the others wait for it, or warn if it has died.
/// </summary>
internal sealed class Recovery(
    CrawlStore store, RedisFrontier frontier, RedisCommandLog commands, Heartbeat heartbeat, CrawlContext context)
    : ICrawlHooks, IAsyncDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly WriteJournal journal = store.Connection.Journal!;
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(context.Interrupted);
    private Task checking = Task.CompletedTask;
    private long rewindsRepaired;
    private long? auditedVisit;
    private long? rewindsAtFinish;

    /// <summary>The loss came in an earlier run of this folder, so no mark will show it.</summary>
    private bool hasOldLoss;

    public IEnumerable<PeriodicTask> Tasks => [new(Interval, CheckIfDueAsync)];

    /// <summary>Redis went back in time after the run had been found to be finished.</summary>
    public bool HasLateLoss => journal.Rewinds > rewindsAtFinish;

    private bool HasLoss => hasOldLoss || journal.Rewinds != rewindsRepaired;

    public ValueTask StartAsync(CancellationToken cancellation)
    {
        hasOldLoss = heartbeat.IsInDoubt;
        return default;
    }

    /// <summary>The last word on whether the run has finished: every link that the folder holds must have a fate.</summary>
    public async ValueTask<bool> KeepRunningAsync()
    {
        await checking;
        var lastVisit = LastVisit();
        if (lastVisit != auditedVisit && !HasLoss)
        {
            auditedVisit = lastVisit;
            if (await RepairAsync((repair, folder) => repair.QueueLinksAsync(folder)) is > 0 and var queued)
            {
                context.Options.OnNotice?.Invoke($"Redis had no word of {queued:N0} of this folder's links. They are queued.");
            }
        }

        var goesOn = (await frontier.LeaseAsync(0)).NextDue is not null || HasLoss || stop.IsCancellationRequested;
        rewindsAtFinish = goesOn ? null : rewindsRepaired;
        return goesOn;
    }

    /// <summary>A worker that leaves before it has put everything back stays in doubt.</summary>
    public async Task CheckLastAsync()
    {
        await checking;
        await CheckAsync();
    }

    public async ValueTask DisposeAsync()
    {
        // A check that waits for Redis ends when the connection is closed.
        await stop.CancelAsync();
        _ = checking.ContinueWith(_ => stop.Dispose(), TaskScheduler.Default);
    }

    private long LastVisit()
    {
        lock (context.Database.Gate)
        {
            return context.Database.Number("SELECT max(id) FROM visits") ?? 0;
        }
    }

    /// <summary>A large folder takes longer to read than a lease lasts, so the crawl goes on meanwhile.</summary>
    private async ValueTask CheckIfDueAsync()
    {
        if (checking.IsCompleted)
        {
            await checking;
            checking = HasLoss || heartbeat.IsInDoubt ? Task.Run(CheckAsync) : checking;
        }
    }

    private async Task CheckAsync()
    {
        var batchers = frontier.Shards.Select(shard => shard.Batcher).Concat(store.Batchers);
        await Task.WhenAll(batchers.Select(batcher => batcher.CallAsync("look")));
        if (HasLoss)
        {
            var rewinds = journal.Rewinds;
            await (rewinds == rewindsRepaired ? Task.CompletedTask : store.Crawl.CallAsync("doubt"));
            if (await RepairAsync((repair, folder) => repair.PutBackAsync(folder)) is null)
            {
                return;
            }

            commands.ReadAgain();
            (rewindsRepaired, hasOldLoss, auditedVisit) = (rewinds, false, null);
            context.Options.OnNotice?.Invoke("Redis went back in time. This worker has put back what it had written.");
        }

        await store.Crawl.CallAsync("vouch", journal.Worker);
        heartbeat.IsInDoubt = false;
    }

    /// <summary>Reads only what is committed. Null if the run was stopped first.</summary>
    private async Task<long?> RepairAsync(Func<Repair, RepairSource, Task<long>> step)
    {
        try
        {
            stop.Token.ThrowIfCancellationRequested();
            using var database = Database.OpenToRead(context.Catalog.Folder.Catalog, CatalogTables.Format);
            using var snapshot = database.Snapshot();
            return await step(new Repair(store, frontier, stop.Token), new RepairSource(database, context.Options.IgnoreRobots));
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return null;
        }
    }
}
