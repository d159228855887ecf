using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Testing;

namespace Seine.Bench.Freshness;

/// <summary>
/// The scheduler and the catalog of a continuous recrawl, on a simulated clock and without the sockets. The pages give no
/// Last-Modified and no sitemap, so every rate has to be learnt from the visits.
/// </summary>
internal sealed class FreshnessBenchmark : IBenchmark
{
    private const int Pages = 10_000;
    private const int WarmUpDays = 224;
    private const int MeasuredDays = 84;
    private const int StepsADay = 24;

    private static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public string Name => "freshness";

    public string Summary =>
        "The freshness that the scheduler keeps for 10,000 Poisson pages, beside even, proportional and perfect plans";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var (random, checks) = (new Random(1), new Checks());
        var lifetimes = Enumerable.Range(0, Pages).Select(_ => Math.Pow(365 * 24, random.NextDouble()) / 24).ToArray();
        var meanRate = lifetimes.Average(days => 1 / days);
        var (freshness, interval, expected) = Simulate(lifetimes, random);
        Console.WriteLine(
            $"  even {lifetimes.Average(days => Fresh(7 / days)):0.000}, proportional {Fresh(7 * meanRate):0.000}, "
            + $"perfect {Perfect(lifetimes):0.000}");
        checks.That(freshness >= 0.51,
            $"the scheduler keeps a freshness of {freshness:0.000} (at least 0.51); status expected {expected:0.000}");
        checks.That(
            interval >= 7.0 * MeasuredDays / (MeasuredDays + 1),
            $"it visited a page every {interval:0.00} days on average (7, with at most one day of saved credit)");

        var answer = (await SeineProcess.RunAsync(
            "budget --shape 1.4 --scale 152.2d --current 0.95 --grace 7d --json".Split(' '))).Succeeded();
        var days = answer.Json[0].GetProperty("interval_days").GetDouble();
        checks.That(days is >= 17.5 and < 19,
            $"Weibull(1.4, 152.2 days) needs {days:0.00} days for (0.95, one week); its authors give about 18");
        return checks.AllHeld;
    }

    private static (double Freshness, double Interval, double Expected) Simulate(double[] lifetimes, Random random)
    {
        using var folder = new TempFolder();
        using var catalog = CatalogWriter.Open(folder.Path, FeatureList.Schema, TimeProvider.System);
        foreach (var page in Enumerable.Range(1, Pages))
        {
            catalog.Urls.Intern($"http://a.test/{page}");
            catalog.Database.Execute(
                "INSERT INTO visits(id, url_id, run_id, role, fetched_at, elapsed, status, sets_cookie, noindex) VALUES (?1, ?1, "
                + "1, 0, ?2, 0, 200, 0, 0)",
                page, Start);
            catalog.Database.Execute(
                "INSERT INTO pages(url_id, visit_id, is_good, outcome, depth) VALUES (?1, ?1, 1, '200', 1)", page);
        }

        var (scheduler, histories) =
            (new RevisitScheduler(catalog.Database, new RevisitOptions { VisitsPerDay = Pages / 7 }),
                new PageHistories(catalog.Database));
        double NextChange(int page, double day) => day - (lifetimes[page] * Math.Log(1 - random.NextDouble()));
        var staleFrom = Enumerable.Range(0, Pages).Select(page => NextChange(page, 0)).ToArray();
        var (fresh, visits, now) = (0L, 0L, Start);
        for (var step = 0; step < (WarmUpDays + MeasuredDays) * StepsADay; step++)
        {
            var day = (double)step / StepsADay;
            if ((now = Start.AddDays(day)) >= scheduler.PlannedUntil)
            {
                scheduler.Plan(now, looksAhead: true);
            }

            foreach (var (urlId, _) in scheduler.Take(now, int.MaxValue))
            {
                histories.Observe(urlId, previousVisit: urlId, now, changed: staleFrom[urlId - 1] <= day);
                staleFrom[urlId - 1] = NextChange((int)urlId - 1, day);
                visits += day >= WarmUpDays ? 1 : 0;
            }

            var instant = day + (random.NextDouble() / StepsADay);
            fresh += day >= WarmUpDays ? staleFrom.Count(changed => changed > instant) : 0;
        }

        catalog.Commit();
        using var crawl = CrawlFolder.Open(folder.Path);
        var report = FreshnessReport.Of(crawl, time: new StoppedClock(now));
        return ((double)fresh / Pages / MeasuredDays / StepsADay, (double)Pages * MeasuredDays / visits, report!.Freshness);
    }

    /// <summary>For a page that changes so many times between visits, on average.</summary>
    private static double Fresh(double changes) => (1 - Math.Exp(-changes)) / changes;

    /// <summary>The best plan for one who knows every lifetime.</summary>
    private static double Perfect(double[] lifetimes)
    {
        static double Solve(Func<double, bool> isTooLow, double low, double high) => high < low * 1.001 ? high
            : Math.Sqrt(low * high) is var middle && isTooLow(middle)
                ? Solve(isTooLow, middle, high) : Solve(isTooLow, low, middle);
        static double Changes(double days, double price) => Solve(x => days * (1 - ((1 + x) * Math.Exp(-x))) < price, 1e-4, 1e9);

        var best = Solve(price => lifetimes.Average(days => 7 / (days * Changes(days, price))) > 1, 1e-3, 1e3);
        return lifetimes.Average(days => Fresh(Changes(days, best)));
    }

    private sealed class StoppedClock(DateTimeOffset now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now;
    }
}
