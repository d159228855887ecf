using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Freshness;

namespace Seine.Hosting;

/// <summary>Runs one crawl, and then its recrawls, for the life of the host.</summary>
internal sealed partial class CrawlService(CrawlBuilder setup, IServiceProvider services) : BackgroundService, IAsyncDisposable
{
    /// <summary>A timer cannot wait for months, and does not count the time that a machine sleeps.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);

    private static readonly TimeSpan DisposalPatience = TimeSpan.FromSeconds(10);

    private readonly HostedCrawl crawl = services.GetRequiredKeyedService<HostedCrawl>(setup.Name);
    private readonly ILogger logger = services.GetRequiredService<ILoggerFactory>().CreateLogger($"Seine.{setup.Name}");
    private readonly TimeProvider time = services.GetService<TimeProvider>() ?? TimeProvider.System;
    private readonly TaskCompletionSource begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Exception? unreported;

    /// <summary>Waits until the run has begun, so that whatever the crawler refuses fails the host's start.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await base.StartAsync(cancellationToken);
        await await Task.WhenAny(begun.Task, ExecuteTask!).WaitAsync(cancellationToken);
    }

    /// <summary>Throws what made the crawl fail. The host would only log it, and the process would exit with 0.</summary>
    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (Interlocked.Exchange(ref unreported, null) is { } failure)
        {
            throw failure;
        }
    }

    /// <summary>A host whose start has failed stops nothing, and the folder must still be given up.</summary>
    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(DisposalPatience);
        await base.StopAsync(patience.Token);
        Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await CrawlAsync(await MakeOptionsAsync(), stoppingToken);
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // The folder holds all that the next start needs.
        }
        catch (Exception error)
        {
            var hasBegun = begun.Task.IsCompleted;
            var message = $"The crawl '{crawl.Name}' {(hasBegun ? "has failed" : "cannot start")}. {error.Message}";
            var failure = error is InputException ? new InputException(message, error) : new SeineException(message, error);
            unreported = hasBegun ? failure : null;
            (crawl.Progress, crawl.Error, crawl.State) = (null, error.Message, HostedCrawlState.Failed);
            Failed(logger, error, message);
            throw failure;
        }

        (crawl.NextRun, crawl.State) = (null, HostedCrawlState.Ended);
    }

    private async Task<CrawlOptions> MakeOptionsAsync()
    {
        var options = setup.MakeOptions(services) ?? throw new InputException("The function given to AddSeine returned null.");
        if (setup.Recrawls is not null && !options.HasFolder)
        {
            throw new InputException("RecrawlEvery needs pages to go back to. Set CrawlOptions.Folder.");
        }

        // The folder's lock is not enough, since a crawl holds it only while it runs.
        crawl.Folder = options.Folder is "" ? null : Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Folder));
        var others = services.GetServices<HostedCrawl>().Except([crawl]);
        if (crawl.Folder is not null && others.FirstOrDefault(other => other.Folder == crawl.Folder) is { } owner)
        {
            throw new InputException($"The crawl '{owner.Name}' has the same CrawlOptions.Folder. Give each its own.");
        }

        return options with
        {
            Analysers = [.. options.Analysers, .. await new ScopedAnalysers(services, setup.Analysers).ProxiesAsync()],
            Logger = options.Logger ?? logger,
            OnProgress = options.OnProgress + NoteProgress,
            OnEnd = NoteEnd + options.OnEnd,
        };
    }

    private async Task CrawlAsync(CrawlOptions options, CancellationToken stopping)
    {
        var items = new ItemDispatcher(setup.Handlers, services, time, options.Logger!);
        if (setup.Recrawls is not { } schedule)
        {
            await items.RunAsync(Crawler.RunAsync, options, stopping);
            return;
        }

        var due = time.GetUtcNow();
        if (!RecrawlSchedule.HasUnfinishedRecrawl(options.Folder))
        {
            await items.RunAsync(Crawler.RunAsync, options, stopping);
            due = schedule.After(RecrawlSchedule.LastStart(options.Folder));
        }

        while (true)
        {
            await WaitAsync(due, stopping);
            due = schedule.After(time.GetUtcNow());
            await items.RunAsync((run, stop) => Recrawler.RunAsync(run, schedule.Mode, stop), options, stopping);
        }
    }

    private async Task WaitAsync(DateTimeOffset due, CancellationToken stopping)
    {
        for (TimeSpan left; (left = due - time.GetUtcNow()) > TimeSpan.Zero;)
        {
            var delay = Task.Delay(left < LongestWait ? left : LongestWait, time, stopping);
            (crawl.NextRun, crawl.State) = (due, HostedCrawlState.Waiting);
            await delay;
        }

        stopping.ThrowIfCancellationRequested();
        crawl.NextRun = null;
    }

    private void NoteProgress(CrawlProgress progress)
    {
        (crawl.Progress, crawl.State) = (progress, HostedCrawlState.Running);
        begun.TrySetResult();
    }

    private void NoteEnd(CrawlStatus status)
    {
        (crawl.Progress, crawl.Status) = (null, status);
        begun.TrySetResult();
    }

    [LoggerMessage(100, LogLevel.Critical, "{Failure}")]
    private static partial void Failed(ILogger logger, Exception error, string failure);
}
