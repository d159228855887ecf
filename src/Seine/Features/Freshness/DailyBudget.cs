using Seine.Crawling;
using Seine.Storage;

namespace Seine.Freshness;

/// <summary>
/// Holds recrawls to their visits a day, over all runs. Credit builds up steadily to a day's worth. A share of it is reserved
/// for new URLs, and while that reserve is full, all further credit is free for revisits.
/// </summary>
internal sealed class DailyBudget(Database database, RevisitOptions budget)
{
    /// <summary>How many revisits may be made now.</summary>
    public long Revisits(DateTimeOffset now) =>
        Balance(now) is var (credit, reserved) ? (long)Math.Max(0, credit - reserved + 1e-9) : long.MaxValue;

    public long NewUrls(DateTimeOffset now) => Balance(now) is var (credit, _) ? (long)Math.Max(0, credit) : long.MaxValue;

    public void SpendOnRevisits(long visits, DateTimeOffset now)
    {
        if (Balance(now) is var (credit, reserved))
        {
            Save(now, credit - visits, reserved);
        }
    }

    /// <summary>Takes from the reserve, or else from what the revisits that were due have left.</summary>
    public bool TrySpendOnNewUrl(DateTimeOffset now)
    {
        if (Balance(now) is not var (credit, reserved))
        {
            return true;
        }

        var isPaid = reserved >= 1 || credit - reserved >= 1;
        if (isPaid)
        {
            Save(now, credit - 1, reserved >= 1 ? reserved - 1 : reserved);
        }

        return isPaid;
    }

    private (double Credit, double Reserved)? Balance(DateTimeOffset now)
    {
        if (budget.VisitsPerDay is not { } perDay)
        {
            return null;
        }

        var fullReserve = budget.NewShare > 0 ? Math.Max(1, perDay * budget.NewShare) : 0;
        var (at, credit, reserved) = database.First(
            "SELECT at, credit, reserved FROM allowance", row => (row.Time(0), row.Double(1), row.Double(2)));
        var earned = perDay * Math.Max(0, (now - at).TotalDays);
        var full = Math.Max(perDay, fullReserve + 1);
        return (Math.Min(full, credit + earned), Math.Min(fullReserve, reserved + (earned * budget.NewShare)));
    }

    private void Save(DateTimeOffset now, double credit, double reserved) =>
        database.Execute("INSERT OR REPLACE INTO allowance VALUES (1, ?1, ?2, ?3)", now, credit, reserved);
}
