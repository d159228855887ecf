using Seine.Catalog;
using Seine.Storage;

namespace Seine.Web.Serving;

/// <summary>
/// Keeps the answers that take a pass over the whole folder, such as its mirrors. They are made one at a time and outside any
/// request. When the folder has changed, the old answer is given while a new one is made, less often during a crawl.
/// </summary>
internal sealed class ReportCache(ServeOptions options, CancellationToken stop) : IAsyncDisposable
{
    public static readonly TimeSpan BrowserTimeout = TimeSpan.FromSeconds(1.5);

    private static readonly TimeSpan CheapCost = TimeSpan.FromMilliseconds(20);

    private readonly FolderConnections folder = new(options.Folder, options.Time);
    private readonly RecentCache<string, Report> reports = new(256);
    private readonly Lock sync = new();
    private Task last = Task.CompletedTask;

    /// <summary>Null if there is no answer yet, and none came in time.</summary>
    /// <param name="timeout">How long to wait for a first answer.</param>
    public async Task<T?> GetAsync<T>(string key, string revision, Func<CrawlFolder, CancellationToken, T> make, TimeSpan timeout)
        where T : class
    {
        Report? report;
        lock (sync)
        {
            if (!reports.TryGet(key, out report))
            {
                reports.Set(key, report = new Report());
            }

            if (report.Build.IsCompleted && (report.Build.IsFaulted || (report.Revision != revision && MayRebuild(report))))
            {
                report.Revision = revision;
                last = report.Build = MakeAsync(last, report, () => make(folder.Crawl, stop));
            }
        }

        if (!report.Build.IsCompleted && (report.Answer is null || report.Cost < CheapCost))
        {
            await report.Build.WaitAsync(report.Answer is null ? timeout : BrowserTimeout, options.Time)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await (report.Build.IsFaulted ? report.Build : Task.CompletedTask);
        return (T?)report.Answer;
    }

    public async ValueTask DisposeAsync()
    {
        await last.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        folder.Dispose();
    }

    private bool MayRebuild(Report report) => options.Time.GetElapsedTime(report.MadeAt) > report.Cost * Indexer.IdleRatio
        || !FolderLock.IsHeld(new FolderLayout(options.Folder));

    private async Task MakeAsync(Task before, Report report, Func<object> make)
    {
        await before.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        var started = options.Time.GetTimestamp();
        report.Answer = make();
        (report.Cost, report.MadeAt) = (options.Time.GetElapsedTime(started), options.Time.GetTimestamp());
    }

    private sealed class Report
    {
        public Task Build { get; set; } = Task.CompletedTask;

        public string? Revision { get; set; }

        public object? Answer { get; set; }

        public TimeSpan Cost { get; set; }

        public long MadeAt { get; set; }
    }
}
