using Seine.Scoping;
using Seine.Steering;

namespace Seine.Crawling;

/// <summary>
/// Carries out the orders that people give a crawl. How far it has read is committed with what the orders did, so after a kill
/// none is lost.
/// </summary>
internal sealed class Helm(IOrderBook book, CrawlParts parts, Seeding seeding)
{
    private const int BatchSize = 5_000;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private SteeringState? state;
    private UrlRule? exclusions;

    public bool IsPaused => state is { IsPaused: true };

    public long Position { get; private set; } =
        parts.Catalog.Database.Number("SELECT CAST(value AS INTEGER) FROM settings WHERE name = ?1", book.Bookmark) ?? 0;

    /// <summary>Obeys the orders so far, and arranges for those to come.</summary>
    public ValueTask TakeChargeAsync()
    {
        parts.LastRules.Add(candidate => exclusions?.Invoke(candidate));
        parts.Chores.Add(new Chore(Interval, ObeyAsync));
        return ObeyAsync();
    }

    public async ValueTask ObeyAsync()
    {
        Directions directions;
        do
        {
            directions = await book.ReadAsync(Position, BatchSize);
            KeepTo(directions.Standing.Contains(Directions.Deleted) ? throw Deleted() : directions.State);
            if (directions.Orders.Count > 0)
            {
                await CarryOutAsync(directions);
            }
        }
        while (directions.Orders.Count == BatchSize);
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

    private async ValueTask CarryOutAsync(Directions directions)
    {
        var (catalog, orders) = (parts.Catalog, directions.Orders.ToLookup(order => order.Kind));
        lock (catalog.Database.Gate)
        {
            seeding.Plant([.. orders[OrderKind.Seed], .. orders[OrderKind.Root]]);
            foreach (var batch in orders.Contains(OrderKind.Readmit) ? catalog.Skipped.Batches() : [])
            {
                parts.Follower.Reconsider(batch.Where(url => url.Reason == "excluded"));
            }

            catalog.Database.Execute("INSERT OR REPLACE INTO settings VALUES (?1, ?2)", book.Bookmark, directions.Position);
        }

        await parts.Follower.FlushAsync();
        if (orders.Contains(OrderKind.Requeue))
        {
            await parts.Frontier.RequeueParkedAsync();
            await parts.Frontier.RestoreHostsAsync(parts.Plan.Options.MaxWait);
        }

        Position = directions.Position;
    }
}
