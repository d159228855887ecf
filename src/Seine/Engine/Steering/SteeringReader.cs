using Seine.Crawling;
using Seine.Frontier;
using Seine.Scoping;

namespace Seine.Steering;

/// <summary>
/// Carries out the commands that people give a crawl. How far it has read is committed with what they did, so after a kill
/// none is lost.
/// </summary>
internal sealed class SteeringReader(ICommandLog log, CrawlContext context, SeedLoader seedLoader) : ICrawlHooks
{
    private const int BatchSize = 5_000;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private SteeringState? state;
    private UrlRule? exclusions;

    public bool IsPaused => state is { IsPaused: true };

    public long Position { get; private set; } =
        context.Catalog.Database.Number("SELECT CAST(value AS INTEGER) FROM settings WHERE name = ?1", log.PositionKey) ?? 0;

    public IEnumerable<PeriodicTask> Tasks => [new(Interval, ObeyAsync)];

    public Reason? Judge(Candidate candidate) => exclusions?.Invoke(candidate);

    /// <summary>A command that was given before the run's last moment is still this run's to carry out.</summary>
    public async ValueTask<bool> KeepRunningAsync()
    {
        var before = Position;
        log.Invalidate();
        await ObeyAsync();
        return Position != before;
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
            context.Plan.Options.OnNotice?.Invoke(told.IsPaused ? "Paused. 'seine resume' lets the crawl go on." : "Resumed.");
        }

        if (state is null || !told.Exclusions.SequenceEqual(state.Exclusions))
        {
            exclusions = UrlRules.NotExcluded(told.Exclusions);
            lock (context.Catalog.Database.Gate)
            {
                context.Catalog.Database.Execute("DELETE FROM exclusions");
                told.Exclusions.ToList()
                    .ForEach(pattern => context.Catalog.Database.Execute("INSERT INTO exclusions VALUES (?1)", pattern));
            }
        }

        state = told;
    }

    private async ValueTask CarryOutAsync(CommandBatch read)
    {
        var (catalog, commands) = (context.Catalog, read.Commands.ToLookup(command => command.Kind));
        lock (catalog.Database.Gate)
        {
            foreach (var command in commands[CommandKind.Url])
            {
                seedLoader.AddToScope(command.Seed.Url);
            }

            seedLoader.Add([.. commands[CommandKind.Seed], .. commands[CommandKind.Root]]);
            foreach (var batch in commands.Contains(CommandKind.Readmit) ? catalog.Skipped.Batches() : [])
            {
                context.Follower.Reconsider(batch.Where(url => url.Reason == "excluded"));
            }

            catalog.Database.Execute("INSERT OR REPLACE INTO settings VALUES (?1, ?2)", log.PositionKey, read.Position);
        }

        await context.Follower.FlushAsync();
        if (commands.Contains(CommandKind.Requeue))
        {
            await context.Frontier.RequeueParkedAsync();
            await context.Frontier.RestoreHostsAsync(context.Plan.Options.MaxWait);
        }

        Position = read.Position;
    }
}
