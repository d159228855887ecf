using Seine.Alerts;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Watching;

namespace Seine.Web.Serving;

/// <summary>
/// Checks the watches when one is due and the folder is free, so that the server holds the folder's lock only while it fetches.
/// </summary>
internal sealed class WatchRounds(ServeOptions options, Pulse pulse, Runner runner) : IDisposable
{
    private readonly Desk desk = new(options.Folder, options.Time);
    private long queuedChecks;

    /// <summary>Why this server does not check the watches now, or null.</summary>
    public string? WaitsFor => pulse.Latest switch
    {
        _ when !options.ChecksWatches => "This server does not check watches. 'seine watch run' does.",
        _ when runner.Activity == Runner.Checking => null,
        { IsPaused: true } => "Watches are not checked while the crawl is paused.",
        { IsRunning: true } => "The folder is in use. This server checks the watches when it is free.",
        { Status.Team: not null } => "Watches on a shared crawl are checked by 'seine watch run'.",
        { Status: { Queued: > 0, LastRun.Ending: not CrawlEnding.MaxPages } status } when status.Queued > queuedChecks =>
            "A check would also fetch what the stopped crawl has queued, so watches wait until an administrator continues it.",
        _ => null,
    };

    private DateTimeOffset Now => options.Time.GetUtcNow();

    public Task CheckAsync(WatchMode mode) => runner.StartAsync(
        Runner.Checking, CrawlOptions.Remembered(options.Folder), (settings, stop) => Watcher.RunAsync(settings, mode, stop));

    public async Task RunAsync(CancellationToken stop)
    {
        for (long? seenEdits = null; !stop.IsCancellationRequested;)
        {
            var rest = TimeSpan.FromSeconds(runner.Failure is null ? 1 : 30);
            try
            {
                var edits = desk.Watches.Edits;
                seenEdits ??= desk.Watches.All().All(watch => watch.CheckedAt + watch.Period > Now) ? edits : -1;
                queuedChecks = WatchQueries.QueuedChecks(desk.Crawl.Database);
                if (runner.Activity is null && (edits != seenEdits || IsDue()) && IsFree())
                {
                    await CheckAsync(WatchMode.Once);
                    seenEdits = edits;
                }
            }
            catch (Exception error)
            {
                runner.Tell($"The watches were not checked: {error.Message}");
                rest = TimeSpan.FromSeconds(30);
            }

            await Task.Delay(rest, options.Time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose() => desk.Dispose();

    // The last reading may be a second old, so a yes is confirmed by a new one.
    private bool IsFree() => WaitsFor is null && pulse.Read() is { IsRunning: false } && WaitsFor is null;

    private bool IsDue() => WatchQueries.IsAnyDue(desk.Crawl.Database, Now) || DeliveryQueries.IsAnyDue(desk.Alerts.Database, Now);
}
