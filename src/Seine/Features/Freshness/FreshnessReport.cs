using Seine.Catalog;

namespace Seine.Freshness;

/// <summary>How well a folder is expected to match the web, going by the change rates of a sample of its pages.</summary>
public sealed record FreshnessReport
{
    private const int SampleSize = 500;

    private FreshnessReport()
    {
    }

    /// <summary>The share of the pages that are still as they are stored, from 0 to 1.</summary>
    public double Freshness { get; private init; }

    /// <summary>The mean time for which a page has been out of date, with a fresh one counted as none.</summary>
    public TimeSpan Age { get; private init; }

    /// <summary>The goal that <see cref="VisitsPerDay"/> is for.</summary>
    public FreshnessGoal Goal { get; private init; } = FreshnessGoal.Default;

    /// <summary>The visits a day that meet the goal, if they are spread evenly.</summary>
    public double VisitsPerDay { get; private init; }

    /// <summary>The report on a folder, or null if it has no pages of a crawl.</summary>
    /// <param name="goal">By default, 95% of the pages with a week's grace.</param>
    /// <exception cref="InputException">The goal is out of range.</exception>
    public static FreshnessReport? Of(CrawlFolder crawl, FreshnessGoal? goal = null, TimeProvider? time = null)
    {
        ArgumentNullException.ThrowIfNull(crawl);
        using var snapshot = crawl.Database.Snapshot();
        var (histories, now) = (new PageHistories(crawl.Database), (time ?? TimeProvider.System).GetUtcNow());
        var sample = histories.Sample(SampleSize, now)
            .ConvertAll(page => (Since: Math.Max(0, (now - page.CheckedAt).TotalSeconds), Posterior: histories.Posterior(page)));
        double Expected(Func<double, double, double> of) =>
            sample.Average(page => page.Posterior.Select((chance, i) => chance * of(page.Since, ChangeRate.Lifetimes[i])).Sum());

        goal ??= FreshnessGoal.Default;
        return sample.Count == 0 ? null : new FreshnessReport
        {
            Freshness = Expected((since, lifetime) => Math.Exp(-since / lifetime)),
            Age = TimeSpan.FromSeconds(
                Math.Max(0, Expected((since, lifetime) => since - (lifetime * (1 - Math.Exp(-since / lifetime)))))),
            Goal = goal,
            VisitsPerDay = histories.Count
                / goal.IntervalFor([.. ChangeRate.Lifetimes.Zip(ChangeRate.Mean(sample.Select(page => page.Posterior)))])
                    .TotalDays,
        };
    }
}
