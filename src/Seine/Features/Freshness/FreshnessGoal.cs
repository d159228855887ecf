namespace Seine.Freshness;

/// <summary>
/// Brewington and Cybenko's measure of an index: it is (α, β)-current if, with a chance of at least α, a page has no change
/// older than the grace period β that the index has missed.
/// </summary>
/// <param name="Confidence">α, above 0 and at most 1.</param>
/// <param name="Grace">β.</param>
public sealed record FreshnessGoal(double Confidence, TimeSpan Grace)
{
    private const double Century = 36_500 * 86_400.0;

    /// <summary>95% of the pages, with a week's grace.</summary>
    public static FreshnessGoal Default { get; } = new(0.95, TimeSpan.FromDays(7));

    /// <summary>
    /// The longest even interval between visits that suffices, where the pages' mean lifetimes follow a Weibull distribution.
    /// </summary>
    /// <exception cref="InputException">A value is out of range.</exception>
    public TimeSpan IntervalFor(double shape, TimeSpan scale)
    {
        const int Quantiles = 4_000;
        return shape > 0 && scale > TimeSpan.Zero
            ? IntervalFor([.. Enumerable.Range(0, Quantiles).Select(i =>
                (scale.TotalSeconds * Math.Pow(-Math.Log((i + 0.5) / Quantiles), 1 / shape), 1.0 / Quantiles))])
            : throw new InputException("The shape and the scale of the lifetimes must be above 0.");
    }

    /// <summary>A page visited every I is current for the share β/I + (1 − e^(−λ(I − β))) / λI of the time.</summary>
    internal TimeSpan IntervalFor(List<(double Lifetime, double Share)> pages)
    {
        if (Confidence is not (> 0 and <= 1) || Grace < TimeSpan.Zero)
        {
            throw new InputException(
                "The share of current pages must be above 0 and at most 1, and the grace cannot be negative.");
        }

        var grace = Grace.TotalSeconds;
        var (low, high) = (Math.Max(grace, 1), Century);
        while (high > low * 1.0001)
        {
            var interval = Math.Sqrt(low * high);
            var current = pages.Sum(
                page => page.Share * (grace + (page.Lifetime * (1 - Math.Exp((grace - interval) / page.Lifetime)))));
            (low, high) = current >= Confidence * interval ? (interval, high) : (low, interval);
        }

        return TimeSpan.FromSeconds(low);
    }
}
