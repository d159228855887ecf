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
        if (VisitsPerDay < 1 || NewShare is not (>= 0 and < 1))
        {
            throw new InputException(VisitsPerDay < 1 ? "--visits-per-day must be at least 1." : "--new-share must be below 1.");
        }
    }
}
