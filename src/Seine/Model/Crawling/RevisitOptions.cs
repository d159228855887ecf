namespace Seine.Crawling;

/// <summary>The budget that recrawls spend.</summary>
public sealed record RevisitOptions
{
    /// <summary>
    /// The most visits a day. By default there is no limit, and the plan is for one visit a page a day on average.
    /// </summary>
    public long? VisitsPerDay { get; init; }

    /// <summary>
    /// The part of <see cref="VisitsPerDay"/> that is kept for new URLs: at least 0 and below 1. 0.1 by default.
    /// </summary>
    public double NewShare { get; init; } = 0.1;

    internal void Validate()
    {
        Require.InRange("RevisitOptions.VisitsPerDay", VisitsPerDay, 1);
        Require.That(NewShare is >= 0 and < 1, "RevisitOptions.NewShare must be at least 0 and below 1.");
    }
}
