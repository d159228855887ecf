using Seine.Catalog;
using Seine.Freshness;

namespace Seine.Tests.Freshness;

public sealed class SchedulingTests : RecrawlTest
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    [Fact]
    public void The_calculator_agrees_with_Brewington_and_Cybenko() =>
        Assert.InRange(FreshnessGoal.Default.IntervalFor(1.4, Day * 152.2).TotalDays, 17.5, 19);

    [Fact]
    public void The_rate_allows_for_changes_missed_between_visits()
    {
        // Four visits in five find a change, so the mean lifetime is 1 / ln 5 = 0.62 days, and not 1.25.
        var rate = new ChangeRate();
        Enumerable.Range(0, 100).ToList().ForEach(visit => rate.Observe(Day, changed: visit % 5 != 2));

        var days = rate.Posterior(ChangeRate.Unknown).Zip(ChangeRate.Lifetimes, (chance, lifetime) => chance * lifetime)
            .Sum() / 86_400;

        Assert.InRange(days, 0.5, 0.75);
    }

    [Fact]
    public async Task Nothing_is_due_at_once_and_a_young_page_is_due_before_an_old_one()
    {
        Reply Aged(double days) => Article("Text").With("Last-Modified", $"{Clock.GetUtcNow().AddDays(-days):R}");
        Web.Add("a.test/", Reply.Links("/young", "/old")).Add("a.test/young", Aged(2)).Add("a.test/old", Aged(3_000));
        await CrawlAsync(Site);

        Assert.NotNull((await RecrawlAsync(mode: RecrawlMode.Due)).NextDue);
        Assert.Equal(3, Requested.Length);
        Clock.Jump(Day);
        await RecrawlAsync(mode: RecrawlMode.Due);

        Assert.Equal(["a.test/", "a.test/young"], Requested[3..].Order());
    }

    [Fact]
    public async Task A_newer_date_in_the_sitemap_makes_a_page_due()
    {
        var modified = Clock.GetUtcNow().AddDays(-300);
        Web.Add("a.test/", Article("Home")).Add("a.test/listed", Article("Old"), Article("New"))
            .Add("a.test/sitemap.xml", _ => Reply.Text(
            $"<urlset><url><loc>{Web.Url("a.test/listed")}</loc><lastmod>{modified:O}</lastmod></url></urlset>",
            "application/xml"));
        await CrawlAsync(Site with { Sitemaps = true });
        Clock.Jump(TimeSpan.FromMinutes(10));
        modified = Clock.GetUtcNow().AddMinutes(-1);

        await RecrawlAsync(Site with { Sitemaps = true }, RecrawlMode.Due);

        Assert.Equal(["Updated /listed"], Changed());
        Assert.Single(Requested, "a.test/");
    }

    [Fact]
    public async Task The_daily_budget_holds_over_runs_and_keeps_its_share_for_new_urls()
    {
        string[] Links(string name) => [.. Enumerable.Range(0, 30).Select(i => $"/{name}{i}")];
        Web.Add("a.test/", Reply.Links(Links("old")), Reply.Links(Links("new"))).Fallback = request => Article(request.Path);
        var options = Site with { Revisits = new() { VisitsPerDay = 10, NewShare = 0.3 } };
        await CrawlAsync(options);
        Clock.Jump(Day * 400);

        await RecrawlAsync(options, RecrawlMode.Due);
        await RecrawlAsync(options, RecrawlMode.Due);
        Assert.Equal((10, 3), (Requested.Length - 31, Requested.Count(page => page.Contains("new"))));
        Clock.Jump(Day);
        await RecrawlAsync(options, RecrawlMode.Due);

        Assert.Equal((20, 6), (Requested.Length - 31, Requested.Count(page => page.Contains("new"))));
    }

    [Fact]
    public async Task A_continuous_recrawl_stays_alive_until_a_page_falls_due()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        Web.Add("a.test/", Article("Old"), Article("New"));
        await CrawlAsync(Site);

        var run = Recrawler.RunAsync(Site, RecrawlMode.Continuous, stop.Token);
        await Task.Delay(300, Cancellation);
        Clock.Jump(Day * 2);
        while (Changed() is [] && !run.IsCompleted)
        {
            await Task.Delay(50, Cancellation);
        }

        await stop.CancelAsync();
        Assert.Equal((1, CrawlEnding.Interrupted), ((await run).Updated, (await run).Status.LastRun?.Ending));
    }

    [Fact]
    public async Task Expected_freshness_falls_and_age_grows_with_time()
    {
        Web.Add("a.test/", Article("Text").With("Last-Modified", $"{Clock.GetUtcNow().AddDays(-10):R}"));
        await CrawlAsync(Site);
        var first = Read(crawl => FreshnessReport.Of(crawl, time: Clock))!;
        Clock.Jump(Day * 100);

        var later = Read(crawl => FreshnessReport.Of(crawl, new FreshnessGoal(0.99, Day), Clock))!;

        Assert.True(
            first.Freshness > 0.99 && later.Freshness < 0.5 && later.Age > Day * 30 && later.VisitsPerDay > first.VisitsPerDay);
    }
}
