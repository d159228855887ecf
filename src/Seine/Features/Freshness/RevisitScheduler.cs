using Seine.Crawling;
using Seine.Storage;
using Seine.Units;

namespace Seine.Freshness;

/// <summary>
/// Chooses the revisits: those that the plan calls for, and the most worthwhile of them where the budget is short.
/// </summary>
internal sealed class RevisitScheduler(Database database, RevisitOptions budget)
{
    /// <summary>A run that ends also makes the visits that are all but due.</summary>
    private const double Early = 0.1;

    private readonly PageHistories histories = new(database);
    private readonly PriorityQueue<PlannedVisit, DateTimeOffset> coming = new();
    private readonly PriorityQueue<long, double> due = new();

    public DailyBudget Budget { get; } = new(database, budget);

    /// <summary>When the plan runs out.</summary>
    public DateTimeOffset PlannedUntil { get; private set; }

    /// <summary>The first visit that the plan leaves for later.</summary>
    public DateTimeOffset? NextDue { get; private set; }

    /// <summary>The visits that are due and have not been taken.</summary>
    public int Waiting => due.Count;

    /// <param name="looksAhead">Plans the near future too, for a run that goes on.</param>
    public void Plan(DateTimeOffset now, bool looksAhead)
    {
        // Credit that lies unspent shows that the plans have asked for too little.
        var visitsPerDay = budget.VisitsPerDay + (looksAhead ? 0.3 * Budget.Revisits(now) : 0);
        var plan = new RevisitPlan(database, visitsPerDay, now);
        PlannedUntil = now
            + (looksAhead ? Durations.Longer(plan.MeanInterval / 25, TimeSpan.FromSeconds(1)) : TimeSpan.Zero);
        NextDue = null;
        coming.Clear();
        due.Clear();
        foreach (var planned in plan.Visits(looksAhead ? 0 : Early))
        {
            if (planned.Due <= PlannedUntil)
            {
                coming.Enqueue(planned, planned.Due);
            }
            else if (!(NextDue <= planned.Due))
            {
                NextDue = planned.Due;
            }
        }
    }

    /// <summary>The pages to visit now, each with its worth. They are paid for, and noted as planned.</summary>
    public List<(long UrlId, double Worth)> Take(DateTimeOffset now, int most)
    {
        while (coming.TryPeek(out var next, out var at) && at <= now)
        {
            due.Enqueue(coming.Dequeue().UrlId, -next.Worth);
        }

        List<(long, double)> taken = [];
        for (var left = Math.Min(most, Budget.Revisits(now)); left > 0 && due.TryDequeue(out var urlId, out var rank); left--)
        {
            histories.NotePlanned(urlId, now);
            taken.Add((urlId, -rank));
        }

        if (taken.Count > 0)
        {
            Budget.SpendOnRevisits(taken.Count, now);
        }

        return taken;
    }
}
