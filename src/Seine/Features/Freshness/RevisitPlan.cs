using Seine.Storage;

namespace Seine.Freshness;

/// <summary>A visit that is called for.</summary>
/// <param name="Worth">The fresh time that it is expected to buy, by which visits are ranked when the budget is short.</param>
internal readonly record struct PlannedVisit(long UrlId, DateTimeOffset Due, double Worth);

/// <summary>
/// When each page is due, so that a number of visits a day keeps the crawl as fresh as it can. A visit also teaches, and one
/// after a long wait teaches nothing: it finds a change whether the page lasts an hour or a week. So a page that may or may not
/// be worth keeping up with is visited soon, and one that was given up gets a second look shortly after each rare visit.
/// </summary>
internal sealed class RevisitPlan
{
    private const int SampleSize = 2_000;

    /// <summary>No page waits more than this many times the mean interval, or less than that part of it.</summary>
    private const double Spread = 25;

    /// <summary>A page is given up when its chance of lasting long enough to repay a visit is below this.</summary>
    private const double LeastChance = 0.25;
    private const double GivenUp = 30;

    /// <summary>A wait of this many mean intervals calls for a second look.</summary>
    private const double LongWait = 6;

    private readonly PageHistories histories;
    private readonly DateTimeOffset now;
    private readonly bool seedsAreFew;

    /// <summary>The lifetime, in seconds, below which a page would get no visits if every rate were known.</summary>
    private readonly double shortestWorthwhile;
    private readonly double[] isWorthwhile;
    private readonly double price;

    /// <param name="visitsPerDay">By default, one for each page.</param>
    public RevisitPlan(Database database, double? visitsPerDay, DateTimeOffset now)
    {
        (histories, this.now) = (new PageHistories(database), now);
        var pages = Math.Max(histories.Count, 1);
        MeanInterval = TimeSpan.FromDays(Math.Clamp(pages / (visitsPerDay ?? pages), 1.0 / 86_400, 3_650));
        seedsAreFew = database.Number("SELECT count(*) FROM seeds") <= 1 + (pages / 20);
        var sample = histories.Sample(SampleSize, now).ConvertAll(page => (Page: page, Posterior: histories.Posterior(page)));
        var plain = sample.ConvertAll(entry => new PageGain(entry.Page, FreshnessGain.Curve(entry.Posterior), Markup: 1));
        shortestWorthwhile = FindPrice(plain);
        isWorthwhile = Array.ConvertAll(ChangeRate.Lifetimes, lifetime => 1 / (1 + Math.Pow(shortestWorthwhile / lifetime, 4)));
        price = FindPrice([.. plain.Zip(sample, (gain, entry) => gain with { Markup = MarkupOf(entry.Posterior) })]);
    }

    public TimeSpan MeanInterval { get; }

    /// <param name="early">
    /// The part of its interval by which a visit may come early, so that a daily job does not just miss it.
    /// </param>
    public IEnumerable<PlannedVisit> Visits(double early = 0)
    {
        foreach (var page in histories.All(now))
        {
            var posterior = histories.Posterior(page);
            var gain = new PageGain(page, FreshnessGain.Curve(posterior), MarkupOf(posterior));
            var interval = TimeSpan.FromSeconds(IntervalOf(gain, price) * (1 - early));
            var due = page.CheckedAt + interval;
            if (page.PlannedAt is { } tried && tried > page.CheckedAt)
            {
                // The wait after a failure doubles, up to the page's usual interval.
                due = tried + (interval * Math.Clamp((tried - due) / interval, 0.125, 1));
            }

            var waited = page.IsAnnounced ? double.MaxValue : (now - page.CheckedAt).TotalSeconds;
            var worth = IsFrontPage(page) ? double.MaxValue : FreshnessGain.After(waited, gain.Curve) / gain.Markup;
            yield return new PlannedVisit(page.UrlId, page.IsAnnounced ? now : due, Math.Max(worth, price));
        }
    }

    /// <summary>New links show first on a seed, so one is not given up for changing too fast.</summary>
    private bool IsFrontPage(History page) => seedsAreFew && page.Depth == 0;

    /// <summary>The less sure it is that a page repays its visits, the cheaper they are, until it is given up.</summary>
    private double MarkupOf(double[] posterior) =>
        FreshnessGain.Expected(isWorthwhile, posterior) is >= LeastChance and var chance ? chance * chance : GivenUp;

    private double IntervalOf(PageGain gain, double atPrice)
    {
        var ((page, curve, markup), mean) = (gain, MeanInterval.TotalSeconds);
        var wait = markup == GivenUp && page.LastWait > MeanInterval * LongWait
            ? Math.Min(shortestWorthwhile, mean)
            : FreshnessGain.WaitFor(atPrice * markup, curve);
        return Math.Clamp(wait, Math.Max(1, mean / Spread), Math.Max(1, IsFrontPage(page) ? mean : mean * Spread));
    }

    /// <summary>The lowest price at which the pages ask for no more visits than there are.</summary>
    private double FindPrice(List<PageGain> sample)
    {
        var (low, high) = (1e-12, 1e12);
        while (high > low * 1.002)
        {
            var middle = Math.Sqrt(low * high);
            var asked = sample.Sum(gain => MeanInterval.TotalSeconds / IntervalOf(gain, middle));
            (low, high) = asked > sample.Count * 1.0001 ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <param name="Curve">What a visit is worth after each step of time.</param>
    /// <param name="Markup">The page's price for a visit, as a multiple of the common one.</param>
    private sealed record PageGain(History Page, double[] Curve, double Markup);
}
