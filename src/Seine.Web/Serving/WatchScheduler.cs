using Seine.Alerts;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Watching;

namespace Seine.Web.Serving;

/// <summary>
/// Checks the watches when one is due and the folder is free, so that the server holds the folder's lock only while it fetches.
/// </summary>
internal sealed class WatchScheduler(ServeOptions options, StatusMonitor monitor, JobRunner jobs) : IDisposable
{
    private readonly FolderConnections folder = new(options.Folder, options.Time);
    private long queuedChecks;

    /// <summary>Why this server does not check the watches now, or null.</summary>
    public string? WaitReason => monitor.Latest switch
    {
        _ when !options.ChecksWatches => "This server does not check watches. 'seine watch run' does.",
        _ when jobs.Activity == JobRunner.CheckingWatches => null,
        { IsPaused: true } => "Watches are not checked while the crawl is paused.",
        { IsRunning: true } => "The folder is in use. This server checks the watches when it is free.",
        { Status.Membership: not null } => "Watches on a shared crawl are checked by 'seine watch run'.",
        { Status: { Queued: > 0, LastRun.Ending: not CrawlEnding.MaxPages } status } when status.Queued > queuedChecks =>
            "A check would also fetch what the stopped crawl has queued, so watches wait until an administrator continues it.",
        _ => null,
    };

    private DateTimeOffset Now => options.Time.GetUtcNow();

    public Task CheckAsync(WatchMode mode) => jobs.StartAsync(
        JobRunner.CheckingWatches, CrawlOptions.Remembered(options.Folder),
        (settings, stop) => Watcher.RunAsync(settings, mode, stop));

    public async Task RunAsync(CancellationToken stop)
    {
        for (long? seenEdits = null; !stop.IsCancellationRequested;)
        {
            var delay = TimeSpan.FromSeconds(jobs.Failure is null ? 1 : 30);
            try
            {
                var edits = folder.Watches.Edits;
                seenEdits ??= folder.Watches.All().All(watch => watch.CheckedAt + watch.Period > Now) ? edits : -1;
                queuedChecks = WatchQueries.QueuedChecks(folder.Crawl.Database);
                if (jobs.Activity is null && (edits != seenEdits || IsDue()) && IsFree())
                {
                    await CheckAsync(WatchMode.Once);
                    seenEdits = edits;
                }
            }
            catch (Exception error)
            {
                jobs.AddNotice($"The watches were not checked: {ErrorText.WithFlags(error.Message)}");
                delay = TimeSpan.FromSeconds(30);
            }

            await Task.Delay(delay, options.Time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose() => folder.Dispose();

    // The last snapshot may be a second old, so a yes is confirmed by a new one.
    private bool IsFree() => WaitReason is null && monitor.Read() is { IsRunning: false } && WaitReason is null;

    private bool IsDue() =>
        WatchQueries.IsAnyDue(folder.Crawl.Database, Now) || DeliveryQueries.IsAnyDue(folder.Alerts.Database, Now);
}
