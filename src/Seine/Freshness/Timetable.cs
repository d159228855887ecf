using Seine.Storage;

namespace Seine.Freshness;

/// <summary>A visit that is called for.</summary>
/// <param name="Worth">The fresh time that it is expected to buy, by which visits are ranked when the budget is short.</param>
internal readonly record struct Appointment(long UrlId, DateTimeOffset Due, double Worth);

/// <summary>When each page is due, so that a number of visits a day keeps the crawl as fresh as it can.</summary>
internal sealed class Timetable
{
    private const int SampleSize = 2_000;

    /// <summary>
    /// No page waits more than this many times the mean interval, or less than that part of it. Estimates can be wrong.
    /// </summary>
    private const double Spread = 25;

    private readonly Histories histories;
    private readonly DateTimeOffset now;
    private readonly bool seedsAreFew;
    private readonly double price;

    /// <param name="visitsPerDay">By default, one for each page.</param>
    public Timetable(Database database, long? visitsPerDay, DateTimeOffset now)
    {
        (histories, this.now) = (new Histories(database), now);
        var pages = Math.Max(histories.Count, 1);
        MeanInterval = TimeSpan.FromDays(Math.Clamp((double)pages / (visitsPerDay ?? pages), 1.0 / 86_400, 3_650));
        seedsAreFew = database.Number("SELECT count(*) FROM seeds") <= 1 + (pages / 20);
        price = FindPrice(
            [.. histories.Sample(SampleSize, now).Select(page => (page, VisitWorth.Curve(histories.Belief(page))))]);
    }

    public TimeSpan MeanInterval { get; }

    /// <param name="early">
    /// The part of its interval by which a visit may come early, so that a daily job does not just miss it.
    /// </param>
    public IEnumerable<Appointment> Appointments(double early = 0)
    {
        foreach (var page in histories.All(now))
        {
            var curve = VisitWorth.Curve(histories.Belief(page));
            var interval = TimeSpan.FromSeconds(IntervalOf(page, curve, price) * (1 - early));
            var due = page.CheckedAt + interval;
            if (page.PlannedAt is { } tried && tried > page.CheckedAt)
            {
                // The wait after a failure doubles, up to the page's usual interval.
                due = tried + (interval * Math.Clamp((tried - due) / interval, 0.125, 1));
            }

            var worth = page.IsAnnounced ? curve[^1] : VisitWorth.After((now - page.CheckedAt).TotalSeconds, curve);
            yield return new Appointment(page.UrlId, page.IsAnnounced ? now : due, IsFrontPage(page) ? double.MaxValue : worth);
        }
    }

    /// <summary>New links show first on a seed, so one is not given up for changing too fast.</summary>
    private bool IsFrontPage(History page) => seedsAreFew && page.Depth == 0;

    private double IntervalOf(History page, double[] curve, double atPrice)
    {
        var mean = MeanInterval.TotalSeconds;
        return Math.Clamp(
            VisitWorth.WaitFor(atPrice, curve), Math.Max(1, mean / Spread), IsFrontPage(page) ? mean : mean * Spread);
    }

    /// <summary>The lowest price at which the pages ask for no more visits than there are.</summary>
    private double FindPrice(List<(History Page, double[] Curve)> sample)
    {
        var (low, high) = (1e-10, 1e10);
        while (high > low * 1.002)
        {
            var middle = Math.Sqrt(low * high);
            var asked = sample.Sum(entry => MeanInterval.TotalSeconds / IntervalOf(entry.Page, entry.Curve, middle));
            (low, high) = asked > sample.Count * 1.0001 ? (middle, high) : (low, middle);
        }

        return high;
    }
}
