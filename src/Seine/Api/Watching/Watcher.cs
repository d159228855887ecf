using Seine.Crawling;

namespace Seine.Watching;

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
        var status = await CrawlRunner.RunAsync(
            options with { Sharing = options.Sharing with { RunsAlone = true } },
            (context, features) => job = features.Watches.JobFor(context, list, mode),
            cancellation).ConfigureAwait(false);
        return new WatchSummary(job!.Watches, job.Checks, job.Alerts, status);
    }

    /// <summary>
    /// Fetches a watch's page once, without a browser or credentials, and stores nothing. The watch need not have been added.
    /// </summary>
    /// <exception cref="InputException">A setting of the watch cannot be used.</exception>
    public static async Task<WatchPreview> PreviewAsync(
        Watch watch, CrawlOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(watch);
        ArgumentNullException.ThrowIfNull(options);
        watch = watch.Checked();
        PreviewJob? job = null;
        await CrawlRunner.RunAsync(PreviewJob.OptionsFrom(options), (context, _) => job = new(context, watch), cancellation)
            .ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        return job!.Preview;
    }
}
