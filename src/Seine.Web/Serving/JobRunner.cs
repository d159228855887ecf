using System.Collections.Concurrent;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Redis;

namespace Seine.Web.Serving;

/// <summary>Runs one job at a time in this process: a crawl, a recrawl, or a check of the watches.</summary>
internal sealed class JobRunner(ServeOptions options, StatusMonitor monitor) : IAsyncDisposable
{
    public const string CheckingWatches = "checking watches";

    private const int MostNotices = 8;

    private readonly SemaphoreSlim mutex = new(1);
    private readonly ConcurrentQueue<string> notices = [];
    private Job? job;

    /// <summary>What this process is doing, or null.</summary>
    public string? Activity => job is { Task.IsCompleted: false } running ? running.Name : null;

    public IReadOnlyList<string> Notices => [.. notices];

    /// <summary>Why the last job failed after it had started, or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>Returns when the job has the folder, and throws what kept it from starting.</summary>
    public async Task StartAsync(string name, CrawlOptions settings, Func<CrawlOptions, CancellationToken, Task> run)
    {
        await mutex.WaitAsync();
        try
        {
            await (Activity == CheckingWatches && name != CheckingWatches ? job!.EndAsync() : Task.CompletedTask);
            if (Activity is not null || FolderLock.IsHeld(new FolderLayout(options.Folder)))
            {
                throw new InputException("A crawl is running in this folder. Wait for it to end, or stop it.");
            }

            var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            settings = settings with { Time = options.Time, OnNotice = AddNotice, OnProgress = _ => started.TrySetResult() };
            settings = settings.Sharing.Redis is null ? settings : settings.OnRedis();
            job?.Stop.Dispose();
            var stop = new CancellationTokenSource();
            Failure = null;
            job = new Job(name, stop, Task.Run(() => RunJobAsync(() => run(settings, stop.Token), started)));
            await Task.WhenAny(started.Task, Task.Delay(TimeSpan.FromSeconds(3), options.Time));
            started.TrySetResult();
            await started.Task;
        }
        finally
        {
            mutex.Release();
        }
    }

    /// <summary>Returns whether this process was running a job.</summary>
    public async Task<bool> StopAsync()
    {
        await mutex.WaitAsync();
        try
        {
            var wasRunning = Activity is not null;
            await (wasRunning ? job!.EndAsync() : Task.CompletedTask);
            return wasRunning;
        }
        finally
        {
            mutex.Release();
        }
    }

    public void AddNotice(string notice)
    {
        options.OnNotice?.Invoke(notice);
        notices.Enqueue(notice);
        _ = notices.Count > MostNotices && notices.TryDequeue(out _);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        job?.Stop.Dispose();
        mutex.Dispose();
    }

    private async Task RunJobAsync(Func<Task> run, TaskCompletionSource started)
    {
        try
        {
            await run();
            _ = monitor.Read();
            started.TrySetResult();
        }
        catch (Exception error)
        {
            if (!started.TrySetException(error))
            {
                Failure = ErrorText.WithKeys(error.Message);
                options.OnNotice?.Invoke(error is SeineException ? Failure : error.ToString());
            }
        }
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
