using Seine.Catalog;
using Seine.Crawling;

namespace Seine.Freshness;

/// <summary>Which pages a recrawl visits.</summary>
public enum RecrawlMode
{
    /// <summary>Those that are due, within the budget.</summary>
    Due,

    /// <summary>Every page, whatever the budget.</summary>
    All,

    /// <summary>Each as it falls due, until the run is stopped.</summary>
    Continuous,
}

/// <summary>Visits a folder's pages again, follows their new links and records what has changed.</summary>
public static class Recrawler
{
    /// <summary>Recrawls to the end. Cancelling is one more way to end, and the next recrawl goes on from there.</summary>
    /// <param name="options">Start from <see cref="CrawlOptions.Remembered"/>.</param>
    /// <exception cref="InputException">The folder holds no crawl, or an option cannot be used.</exception>
    /// <exception cref="SeineException">The folder cannot be written.</exception>
    public static async Task<RecrawlSummary> RunAsync(
        CrawlOptions options, RecrawlMode mode = RecrawlMode.Due, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        new FolderLayout(options.Folder).RequireCrawl();
        var readsAfresh = options.Render || WhatIsRead(options) != WhatIsRead(CrawlOptions.Remembered(options.Folder));
        RecrawlJob? job = null;
        var status = await Crawler.RunAsync(
            options, (parts, stop) => (job = new RecrawlJob(parts, mode)).StartAsync(readsAfresh, stop),
            cancellation).ConfigureAwait(false);
        using var folder = CrawlFolder.Open(options.Folder);
        return new RecrawlSummary(folder.Database, job!.StartedAt)
        {
            Status = status,
            NextDue = job.Scheduler.NextDue,
            OverBudget = job.Scheduler.Waiting,
        };
    }

    private static string WhatIsRead(CrawlOptions options) => string.Join(
        '\n', CrawlSettings.All.Where(setting => setting.Name is "field" or "field-rows" or "assets" or "copies")
            .SelectMany(setting => setting.Read(options)));
}
