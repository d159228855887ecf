using System.Collections.Concurrent;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Redis;
using Seine.Watching;

namespace Seine.Web.Serving;

/// <summary>
/// Runs one job at a time in this process: a crawl, a recrawl, or a check of the watches. Watches are checked when one is due and
/// the folder is free, so that the server holds the folder's lock only while it fetches.
/// </summary>
internal sealed class Runner(ServeOptions options, Pulse pulse) : IAsyncDisposable
{
    public const string Checking = "checking watches";

    private const int MostNotices = 8;

    private readonly Desk desk = new(options.Folder, options.Time);
    private readonly SemaphoreSlim turn = new(1);
    private readonly ConcurrentQueue<string> notices = [];
    private Job? job;
    private long queuedChecks;

    /// <summary>What this process is doing, or null.</summary>
    public string? Activity => job is { Task.IsCompleted: false } running ? running.Name : null;

    public IReadOnlyList<string> Notices => [.. notices];

    /// <summary>Why the last job failed after it had started, or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>Why this server does not check the watches now, or null.</summary>
    public string? WatchesWaitFor => pulse.Latest switch
    {
        _ when !options.ChecksWatches => "This server does not check watches. 'seine watch run' does.",
        _ when Activity == Checking => null,
        { IsPaused: true } => "Watches are not checked while the crawl is paused.",
        { IsRunning: true } => "The folder is in use. This server checks the watches when it is free.",
        { Status.Team: not null } => "Watches on a shared crawl are checked by 'seine watch run'.",
        { Status: { Queued: > 0, LastRun.Ending: not CrawlEnding.MaxPages } status } when status.Queued > queuedChecks =>
            "A check would also fetch what the stopped crawl has queued, so watches wait until an administrator continues it.",
        _ => null,
    };

    private DateTimeOffset Now => options.Time.GetUtcNow();

    /// <summary>Returns when the job has the folder, and throws what kept it from starting.</summary>
    public async Task StartAsync(string name, CrawlOptions settings, Func<CrawlOptions, CancellationToken, Task> run)
    {
        await turn.WaitAsync();
        try
        {
            await (Activity == Checking && name != Checking ? job!.EndAsync() : Task.CompletedTask);
            if (Activity is not null || FolderLock.IsHeld(new FolderLayout(options.Folder)))
            {
                throw new InputException("A crawl is running in this folder. Wait for it to end, or stop it.");
            }

            var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            settings = settings with { Time = options.Time, OnNotice = Tell, OnProgress = _ => started.TrySetResult() };
            settings = settings.Sharing.Redis is null ? settings : settings.OnRedis();
            job?.Stop.Dispose();
            var stop = new CancellationTokenSource();
            Failure = null;
            job = new Job(name, stop, Task.Run(() => WatchOverAsync(() => run(settings, stop.Token), started)));
            await Task.WhenAny(started.Task, Task.Delay(TimeSpan.FromSeconds(3), options.Time));
            started.TrySetResult();
            await started.Task;
        }
        finally
        {
            turn.Release();
        }
    }

    public Task CheckWatchesAsync(WatchMode mode) => StartAsync(
        Checking, CrawlOptions.Remembered(options.Folder), (settings, stop) => Watcher.RunAsync(settings, mode, stop));

    /// <summary>Returns whether this process was running a job.</summary>
    public async Task<bool> StopAsync()
    {
        await turn.WaitAsync();
        try
        {
            var wasRunning = Activity is not null;
            await (wasRunning ? job!.EndAsync() : Task.CompletedTask);
            return wasRunning;
        }
        finally
        {
            turn.Release();
        }
    }

    public async Task KeepWatchAsync(CancellationToken stop)
    {
        for (long? seenEdits = null; !stop.IsCancellationRequested;)
        {
            var rest = TimeSpan.FromSeconds(Failure is null ? 1 : 30);
            try
            {
                var edits = desk.Watches.Edits;
                seenEdits ??= desk.Watches.All().All(watch => watch.CheckedAt + watch.Period > Now) ? edits : -1;
                queuedChecks = desk.Crawl.Database.Number("SELECT count(*) FROM watched_pages WHERE is_queued") ?? 0;
                if (Activity is null && (edits != seenEdits || IsDue()) && IsFree())
                {
                    await CheckWatchesAsync(WatchMode.Once);
                    seenEdits = edits;
                }
            }
            catch (Exception error)
            {
                Tell($"The watches were not checked: {error.Message}");
                rest = TimeSpan.FromSeconds(30);
            }

            await Task.Delay(rest, options.Time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        job?.Stop.Dispose();
        turn.Dispose();
        desk.Dispose();
    }

    // The last reading may be a second old, so a yes is confirmed by a new one.
    private bool IsFree() => WatchesWaitFor is null && pulse.Read() is { IsRunning: false } && WatchesWaitFor is null;

    private bool IsDue() =>
        (desk.Crawl.Database.Number("SELECT 1 FROM watched_pages WHERE due <= ?1", Now)
            ?? desk.Alerts.Database.Number("SELECT 1 FROM deliveries WHERE due <= ?1", Now)) is not null;

    private async Task WatchOverAsync(Func<Task> run, TaskCompletionSource started)
    {
        try
        {
            await run();
            _ = pulse.Read();
            started.TrySetResult();
        }
        catch (Exception error)
        {
            if (!started.TrySetException(error))
            {
                Failure = error.Message;
                options.OnNotice?.Invoke(error is SeineException ? error.Message : error.ToString());
            }
        }
    }

    private void Tell(string notice)
    {
        options.OnNotice?.Invoke(notice);
        notices.Enqueue(notice);
        _ = notices.Count > MostNotices && notices.TryDequeue(out _);
    }

    private sealed record Job(string Name, CancellationTokenSource Stop, Task Task)
    {
        public async Task EndAsync()
        {
            await Stop.CancelAsync();
            await Task;
        }
    }
}
