using Seine.Catalog;
using Seine.Crawling;

namespace Seine.Freshness;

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
        var readsAfresh = options.Render || options.HasPageHooks
            || WhatIsRead(options) != WhatIsRead(CrawlOptions.Remembered(options.Folder));
        RecrawlJob? job = null;
        var status = await CrawlRunner.RunAsync(options, (context, _) => job = new(context, mode, readsAfresh), cancellation)
            .ConfigureAwait(false);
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
