using Seine.Catalog;
using Seine.Storage;

namespace Seine.Web.Serving;

/// <summary>
/// Keeps the answers that take a pass over the whole folder, such as its mirrors. They are made one at a time and outside any
/// request. When the folder has changed, the old answer is given while a new one is made, and a crawl sets the pace of that.
/// </summary>
internal sealed class Reports(ServeOptions options, CancellationToken stop) : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    private static readonly TimeSpan Quick = TimeSpan.FromMilliseconds(20);

    private readonly Desk desk = new(options.Folder, options.Time);
    private readonly RecentCache<string, Report> reports = new(256);
    private readonly Lock gate = new();
    private Task last = Task.CompletedTask;

    /// <summary>Null if there is no answer yet, and none came in time.</summary>
    /// <param name="patience">How long to wait for a first answer.</param>
    public async Task<T?> GetAsync<T>(string key, string edition, Func<CrawlFolder, CancellationToken, T> make, TimeSpan patience)
        where T : class
    {
        Report? report;
        lock (gate)
        {
            if (!reports.TryGet(key, out report))
            {
                reports.Set(key, report = new Report());
            }

            if (report.Making.IsCompleted && (report.Making.IsFaulted || (report.Edition != edition && HasRested(report))))
            {
                report.Edition = edition;
                last = report.Making = MakeAsync(last, report, () => make(desk.Crawl, stop));
            }
        }

        if (!report.Making.IsCompleted && (report.Answer is null || report.Cost < Quick))
        {
            await report.Making.WaitAsync(report.Answer is null ? patience : Patience, options.Time)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await (report.Making.IsFaulted ? report.Making : Task.CompletedTask);
        return (T?)report.Answer;
    }

    public async ValueTask DisposeAsync()
    {
        await last.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        desk.Dispose();
    }

    private bool HasRested(Report report) => options.Time.GetElapsedTime(report.MadeAt) > report.Cost * Keeper.RestPerWork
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
        public Task Making { get; set; } = Task.CompletedTask;

        public string? Edition { get; set; }

        public object? Answer { get; set; }

        public TimeSpan Cost { get; set; }

        public long MadeAt { get; set; }
    }
}
