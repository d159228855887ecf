using Seine.Scoping;
using Seine.Steering;

namespace Seine.Crawling;

/// <summary>
/// Carries out the orders that people give a crawl. How far it has read is committed with what the orders did, so after a kill
/// none is lost.
/// </summary>
internal sealed class SteeringReader(ICommandLog log, CrawlParts parts, SeedLoader seedLoader)
{
    private const int BatchSize = 5_000;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private SteeringState? state;
    private UrlRule? exclusions;

    public bool IsPaused => state is { IsPaused: true };

    public long Position { get; private set; } =
        parts.Catalog.Database.Number("SELECT CAST(value AS INTEGER) FROM settings WHERE name = ?1", log.Bookmark) ?? 0;

    /// <summary>Obeys the orders so far, and arranges for those to come.</summary>
    public ValueTask TakeChargeAsync()
    {
        parts.LastRules.Add(candidate => exclusions?.Invoke(candidate));
        parts.Tasks.Add(new PeriodicTask(Interval, ObeyAsync));
        return ObeyAsync();
    }

    public async ValueTask ObeyAsync()
    {
        CommandBatch read;
        do
        {
            read = await log.ReadAsync(Position, BatchSize);
            KeepTo(read.Standing.Contains(CommandBatch.Deleted) ? throw Deleted() : read.State);
            if (read.Commands.Count > 0)
            {
                await CarryOutAsync(read);
            }
        }
        while (read.Commands.Count == BatchSize);
    }

    private static SeineException Deleted() => new("The crawl was deleted while it ran.");

    private void KeepTo(SteeringState told)
    {
        if (told.IsPaused != IsPaused)
        {
            parts.Plan.Options.OnNotice?.Invoke(told.IsPaused ? "Paused. 'seine resume' lets the crawl go on." : "Resumed.");
        }

        if (state is null || !told.Exclusions.SequenceEqual(state.Exclusions))
        {
            exclusions = UrlRules.NotExcluded(told.Exclusions);
            lock (parts.Catalog.Database.Gate)
            {
                parts.Catalog.Database.Execute("DELETE FROM exclusions");
                told.Exclusions.ToList()
                    .ForEach(pattern => parts.Catalog.Database.Execute("INSERT INTO exclusions VALUES (?1)", pattern));
            }
        }

        state = told;
    }

    private async ValueTask CarryOutAsync(CommandBatch read)
    {
        var (catalog, commands) = (parts.Catalog, read.Commands.ToLookup(command => command.Kind));
        lock (catalog.Database.Gate)
        {
            seedLoader.Add([.. commands[CommandKind.Seed], .. commands[CommandKind.Root]]);
            foreach (var batch in commands.Contains(CommandKind.Readmit) ? catalog.Skipped.Batches() : [])
            {
                parts.Follower.Reconsider(batch.Where(url => url.Reason == "excluded"));
            }

            catalog.Database.Execute("INSERT OR REPLACE INTO settings VALUES (?1, ?2)", log.Bookmark, read.Position);
        }

        await parts.Follower.FlushAsync();
        if (commands.Contains(CommandKind.Requeue))
        {
            await parts.Frontier.RequeueParkedAsync();
            await parts.Frontier.RestoreHostsAsync(parts.Plan.Options.MaxWait);
        }

        Position = read.Position;
    }
}
