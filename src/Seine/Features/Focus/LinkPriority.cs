namespace Seine.Focus;

/// <summary>
/// Priorities of the orders lie between -1 and 0: below a seed's, which is 0, and above a link's that has no score yet, which is
/// minus its depth. A priority travels with its URL, so it also tells whichever worker leases it what the finder knew.
/// </summary>
internal static class LinkPriority
{
    public const int MostOffTopicHops = 15;

    private const double Grades = 1 << 20;
    private const double Scale = (Grades + 1) * (MostOffTopicHops + 1) + 1;

    /// <summary>For a score from 0 upwards.</summary>
    public static double OfAmount(double amount) => -1 / (amount + 2);

    public static double AmountIn(double priority) => priority is > -1 and < 0 ? -1 / priority - 2 : 0;

    /// <summary>For a score from -1 to 2, and among equals the fewer off-topic pages since the last relevant one.</summary>
    public static double OfTopic(double score, int offTopicHops) =>
        -(Math.Round(Math.Clamp((2 - score) / 3, 0, 1) * Grades) * (MostOffTopicHops + 1)
            + Math.Min(offTopicHops, MostOffTopicHops) + 1) / Scale;

    public static int OffTopicHopsIn(double priority) =>
        priority is > -1 and < 0 ? (int)((Math.Round(-priority * Scale) - 1) % (MostOffTopicHops + 1)) : 0;
}
