using Seine.Catalog;
using Seine.Frontier;
using Seine.Units;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>
/// The crawl: lease what is due, let workers visit it, record what they bring back, and commit. Only this loop changes the
/// catalog, and it never waits for the network.
/// </summary>
internal sealed class CrawlLoop(
    CrawlContext context, PageVisitor visitor, Downloader downloader, VisitRecorder recorder, HookList hooks)
{
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(100);

    /// <summary>How long the requests in flight get to finish once the crawl is to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly Dictionary<Lease, Task> open = new(ReferenceEqualityComparer.Instance);
    private readonly IFrontier frontier = context.Frontier;
    private readonly ResultQueue results = context.Loop;
    private readonly TimeProvider time = context.Options.Time;
    private readonly List<PeriodicTask> tasks = [.. hooks.Tasks];
    private bool budgetIsSpent;

    /// <summary>Returns with every lease settled or awaiting the next commit.</summary>
    public async Task<CrawlEnding> RunAsync()
    {
        using var stop = new CancellationTokenSource();
        using var abort = new CancellationTokenSource(Timeout.InfiniteTimeSpan, time);
        var started = time.GetTimestamp();
        tasks.AddRange(new(frontier.LeaseTime / 4, RenewLeasesAsync), new(LongestSleep, RethrowFaultsAsync));
        try
        {
            CrawlEnding? ending;
            while ((ending = ReasonToEnd(started)) is null)
            {
                var room = hooks.IsPaused ? 0 : downloader.RoomBeside(open.Count);
                var (leases, nextDue) = room > 0 ? await frontier.LeaseAsync(room) : new LeaseBatch([], LongestSleep);
                foreach (var lease in leases)
                {
                    open[lease] = visitor.VisitAsync(new FetchTurn(lease, results, time, stop.Token, abort.Token));
                }

                if (nextDue is null && open.Count == 0 && !await hooks.KeepRunningAsync())
                {
                    return CrawlEnding.Finished;
                }

                await results.WaitAsync(Durations.Shorter(nextDue ?? LongestSleep, LongestSleep));
                await AbsorbAsync();
            }

            await stop.CancelAsync();
            abort.CancelAfter(Grace);
            while (open.Count > 0)
            {
                await results.WaitAsync(LongestSleep);
                await AbsorbAsync();
            }

            return ending.Value;
        }
        finally
        {
            // If storage has failed, no worker may outlive the folder.
            await stop.CancelAsync();
            await abort.CancelAsync();
            await Task.WhenAll(open.Values).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private CrawlEnding? ReasonToEnd(long started) =>
        context.Interrupted.IsCancellationRequested ? CrawlEnding.Interrupted
        : budgetIsSpent ? CrawlEnding.MaxPages
        : time.GetElapsedTime(started) >= context.Options.MaxTime ? CrawlEnding.MaxTime
        : null;

    private async ValueTask AbsorbAsync()
    {
        // A turn frees its host before it reports its visit, so taking the visits first keeps that order.
        var visits = results.TakeVisits();
        await FreeHostsAsync();
        foreach (var visit in visits)
        {
            budgetIsSpent |= visit.BudgetIsSpent;
            if (visit.Settlement is { } settlement)
            {
                open.Remove(settlement.Lease);
            }
        }

        await recorder.RecordAsync(visits);
        if (results.TakeCommitRequest() || recorder.IsCommitDue)
        {
            await recorder.CommitAsync();
        }

        await RunDueTasksAsync();
        await FreeHostsAsync();
    }

    private ValueTask RenewLeasesAsync() => frontier.RenewAsync([.. open.Keys, .. recorder.Unacknowledged]);

    /// <summary>A worker throws only when the crawl's own storage fails, and then reports nothing.</summary>
    private ValueTask RethrowFaultsAsync() => new(open.Values.FirstOrDefault(visit => visit.IsFaulted) ?? Task.CompletedTask);

    private async ValueTask FreeHostsAsync()
    {
        foreach (var (lease, pace) in results.TakeFreedHosts())
        {
            await frontier.FreeHostAsync(lease, pace);
        }
    }

    private async ValueTask RunDueTasksAsync()
    {
        foreach (var task in tasks)
        {
            if (task.LastRun == 0 || time.GetElapsedTime(task.LastRun) >= task.Interval)
            {
                task.LastRun = time.GetTimestamp();
                await task.RunAsync();
            }
        }
    }
}
