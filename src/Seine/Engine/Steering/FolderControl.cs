using Seine.Catalog;
using Seine.Disks;
using Seine.Frontier;

namespace Seine.Steering;

/// <summary>Steers the crawl in a folder. Only the lock's holder may change the catalog, so every change is an order.</summary>
internal sealed class FolderControl : CrawlControl
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(30);

    private readonly CrawlFolder crawl;
    private readonly FolderCommandLog commands;

    public FolderControl(string folder, FolderSchema schema)
    {
        crawl = new CrawlFolder(new FolderLayout(folder), schema);
        if (WorkerTables.Read(crawl.Database) is { } coordinator)
        {
            crawl.Dispose();
            throw new InputException(
                $"{folder} is one worker's part of a shared crawl. "
                + $"Steer that with RedisCrawl.ConnectAsync and the name {coordinator.Name}.");
        }

        commands = new FolderCommandLog(crawl.Layout, schema);
    }

    internal override ICommandLog Commands => commands;

    public override IAsyncEnumerable<ParkedUrl> ParkedAsync() => crawl.Database.Stream(
        "SELECT u.url, f.attempts, f.reason FROM frontier f JOIN urls u ON u.id = f.url_id WHERE f.state = 4 ORDER BY f.url_id",
        row => new ParkedUrl(row.Text(0), row.Int(1), row.Text(2))).ToAsyncEnumerable();

    public override async Task<long> RequeueParkedAsync()
    {
        var parked = FrontierTables.Count(crawl.Database).Parked;
        await Commands.PostAsync([new ControlCommand(CommandKind.Requeue)]).ConfigureAwait(false);
        return parked;
    }

    public override async Task DeleteAsync()
    {
        var layout = crawl.Layout;
        await commands.SetAsync(CommandBatch.Deleted, holds: true).ConfigureAwait(false);
        var asked = TimeProvider.System.GetTimestamp();
        while (FolderLock.IsHeld(layout) && TimeProvider.System.GetElapsedTime(asked) < TimeToStop)
        {
            await Task.Delay(50).ConfigureAwait(false);
        }

        await commands.SetAsync(CommandBatch.Deleted, holds: false).ConfigureAwait(false);
        using (FolderLock.Take(layout))
        {
            await DisposeAsync().ConfigureAwait(false);

            // The catalog goes last, so that a deletion that was cut short can be run again.
            var own = Directory.GetFileSystemEntries(layout.Root).Where(path => layout.Owns(path) && path != layout.Lock);
            foreach (var path in own.OrderBy(path => path == layout.Catalog))
            {
                Durable.Delete(path);
            }
        }

        File.Delete(layout.Lock);
    }

    public override ValueTask DisposeAsync()
    {
        commands.Dispose();
        crawl.Dispose();
        return default;
    }
}
