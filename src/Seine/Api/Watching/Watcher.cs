using Seine.Catalog;
using Seine.Crawling;

namespace Seine.Watching;

/// <summary>How long the watch service runs.</summary>
public enum WatchMode
{
    /// <summary>Until it is stopped.</summary>
    Continuous,

    /// <summary>It checks what is due, delivers the alerts and ends.</summary>
    Once,

    /// <summary>The same, for every watched page, due or not.</summary>
    All,
}

/// <summary>What one run of the watch service did.</summary>
public sealed record WatchSummary
{
    internal WatchSummary(int watches, long checks, long alerts, CrawlStatus status) =>
        (Watches, Checks, Alerts, Status) = (watches, checks, alerts, status);

    /// <summary>The watches in the folder.</summary>
    public int Watches { get; }

    /// <summary>The times that a page was queued, each for all the watches on it.</summary>
    public long Checks { get; }

    /// <summary>The alerts that were raised.</summary>
    public long Alerts { get; }

    /// <summary>The folder afterwards.</summary>
    public CrawlStatus Status { get; }
}

/// <summary>Runs a folder's watches.</summary>
public static class Watcher
{
    /// <summary>
    /// Checks the watched pages and delivers their alerts. Cancelling is one more way to end, and throws nothing.
    /// </summary>
    /// <param name="options">Start from <see cref="CrawlOptions.Remembered"/>.</param>
    /// <exception cref="InputException">The folder or an option cannot be used, or other workers share the crawl.</exception>
    /// <exception cref="SeineException">The folder cannot be written.</exception>
    public static async Task<WatchSummary> RunAsync(
        CrawlOptions options, WatchMode mode = WatchMode.Continuous, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        using var list = WatchList.Open(options.Folder);
        WatchJob? job = null;
        var status = await Crawler.RunAsync(
            options with { Sharing = options.Sharing with { RunsAlone = true } },
            (parts, _) => (job = new WatchJob(parts, list, mode)).StartAsync(),
            cancellation).ConfigureAwait(false);
        return new WatchSummary(job!.Watches, job.Checks, job.Outbox.Posted, status);
    }

    /// <summary>
    /// Fetches a watch's page once, without a browser or credentials, and stores nothing. The watch need not have been added.
    /// </summary>
    /// <exception cref="InputException">A setting of the watch cannot be used.</exception>
    public static Task<WatchPreview> PreviewAsync(Watch watch, CrawlOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(watch);
        ArgumentNullException.ThrowIfNull(options);
        return Previewer.RunAsync(watch, options, cancellation);
    }
}
