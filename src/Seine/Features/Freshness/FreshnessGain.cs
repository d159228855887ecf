namespace Seine.Freshness;

/// <summary>
/// How much fresh time one more visit buys. A page visited every I is fresh for the share (1 − e^(−λI)) / λI of the time, whose
/// slope by the number of visits is (1 − (1 + λI)e^(−λI)) / λ. Freshness is greatest when that slope is the same for all pages
/// (Cho and Garcia-Molina), so each page waits until a visit is worth one common price. The worth never passes the page's
/// lifetime: one that changes too fast to keep up with is never worth the price.
/// </summary>
internal static class FreshnessGain
{
    /// <summary>By interval, then by lifetime. The intervals are the same steps as the lifetimes.</summary>
    private static readonly double[][] Table =
        [.. ChangeRate.Lifetimes.Select(interval => Array.ConvertAll(ChangeRate.Lifetimes, lifetime => Of(interval, lifetime)))];

    /// <summary>The expected worth, in seconds, after each step of time.</summary>
    public static double[] Curve(double[] posterior) => Array.ConvertAll(Table, row => Expected(row, posterior));

    /// <summary>The wait, in seconds, after which a visit is worth a price. It may be infinite.</summary>
    public static double WaitFor(double price, double[] curve)
    {
        var step = Array.BinarySearch(curve, price) is < 0 and var missing ? ~missing : Array.IndexOf(curve, price);
        return step == 0 ? 0 : step == curve.Length ? double.PositiveInfinity : ChangeRate.Lifetimes[step - 1]
            * Math.Pow(ChangeRate.Growth, Math.Log(price / curve[step - 1]) / Math.Log(curve[step] / curve[step - 1]));
    }

    public static double After(double seconds, double[] curve) =>
        curve[(int)Math.Clamp(Math.Round(Math.Log(Math.Max(seconds, 1), ChangeRate.Growth)), 0, curve.Length - 1)];

    private static double Of(double interval, double lifetime) => (interval / lifetime) is var x && x < 1e-4
        ? lifetime * x * x / 2
        : lifetime * (1 - ((1 + x) * Math.Exp(-x)));

    public static double Expected(double[] worths, double[] posterior)
    {
        var sum = 0.0;
        for (var i = 0; i < worths.Length; i++)
        {
            sum += worths[i] * posterior[i];
        }

        return sum;
    }
}
