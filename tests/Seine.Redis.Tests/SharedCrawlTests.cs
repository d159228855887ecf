using Seine.Catalog;
using Seine.Scoping;

namespace Seine.Redis.Tests;

public sealed class SharedCrawlTests(Servers servers) : TeamTest(servers)
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(40);

    [Fact]
    public async Task Workers_fetch_each_page_and_each_robots_file_once_and_keep_the_delay_between_them()
    {
        var pages = ServeHosts(hosts: 24, pages: 12, latency: Moment);
        Web.Add("/robots.txt", Reply.Text("User-agent: *\nDisallow: /11"));

        var ends = await CrawlTogetherAsync(
            Worker(0, "h0.test/") with { Scope = CrawlScope.All, Delay = Moment, Concurrency = 4 });

        AssertRequested([.. pages.Where(page => !page.EndsWith("/11", StringComparison.Ordinal))]);
        Assert.Equal(24, Web.Requests.Count(request => request.Path == "/robots.txt"));
        Assert.All(ends, end => Assert.True(end is { Pages: > 0, LastRun.Ending: CrawlEnding.Finished }));
        Assert.All(Web.Requests.GroupBy(request => request.Host).SelectMany(host => host.Zip(host.Skip(1))), pair =>
            Assert.True(pair.Second.Started - pair.First.Ended >= Moment));
    }

    [Fact]
    public async Task The_limit_of_an_address_and_the_page_budget_hold_for_all_workers_together()
    {
        ServeHosts(hosts: 30, pages: 10, latency: Moment);

        var ends = await CrawlTogetherAsync(Worker(0, "h0.test/") with { Scope = CrawlScope.All, PerIp = 5, MaxPages = 150 });

        Assert.Equal(150, Requested.Length);
        Assert.Equal(150, ends.Sum(end => end.Pages));
        Assert.All(ends, end => Assert.Equal(CrawlEnding.MaxPages, end.LastRun?.Ending));
        var log = Web.Requests;
        Assert.InRange(log.Max(one => log.Count(other => other.Started <= one.Started && other.Ended > one.Started)), 2, 5);
    }

    [Fact]
    public async Task A_retry_after_holds_back_a_worker_that_never_saw_it()
    {
        Web.Add("a.test/", new Reply(429).With("Retry-After", "2"), Reply.Html("now"));
        await CrawlAsync(Worker(0, "a.test/") with { MaxTime = TimeSpan.FromSeconds(1) });

        await CrawlAsync(Worker(1));

        var (refused, retried) = (Web.Requests[^2], Web.Requests[^1]);
        Assert.True(retried.Started - refused.Ended >= TimeSpan.FromSeconds(2));
    }

    [Fact]
    public async Task A_seeds_redirect_widens_the_scope_of_every_worker()
    {
        string[] sites = [.. Enumerable.Range(0, 12).Select(i => $"s{i}.test/")];
        Array.ForEach(sites, site => Web.Add(site, Reply.Redirect(Web.Url($"www.{site}")) with { Latency = Moment * 10 }));
        Web.Add("/", Reply.Links("/a", Web.Url("outside.test/")));

        await CrawlTogetherAsync(Worker(0, sites));

        AssertRequested([.. sites.SelectMany(site => new[] { site, $"www.{site}", $"www.{site}a" })]);
    }

    [Fact]
    public async Task A_shorter_path_reaches_past_a_page_whose_worker_has_gone()
    {
        Web.Add("a.test/", Reply.Links("/1")).Add("/1", Reply.Links("/2")).Add("/2", Reply.Links("/3"));
        Web.Add("b.test/", Reply.Links(Web.Url("a.test/2")));
        await CrawlAsync(Worker(0, "a.test/") with { Depth = 2 });

        await CrawlAsync(Worker(1, "b.test/"));

        AssertRequested("a.test/", "a.test/1", "a.test/2", "b.test/", "a.test/3");
    }

    [Fact]
    public async Task Credentials_stay_out_of_Redis_and_every_worker_must_bring_them()
    {
        Web.Add("a.test/", Reply.Links("/1"));
        var credentials = new Fetching.Credentials { Headers = ["X-Key: hush"] };
        await CrawlAsync(Worker(0, "a.test/") with { Credentials = credentials, MaxTime = TimeSpan.Zero });

        Assert.Contains(
            "CrawlOptions.WithoutCredentials", (await Assert.ThrowsAsync<InputException>(() => CrawlAsync(Bare(1)))).Message);
        await CrawlAsync(Bare(1) with { Credentials = credentials });

        Assert.Equal(["hush", "hush", "hush"], Web.Requests.Select(request => request.Header("X-Key")));
        var record = await (await Servers.SingleAsync()).RunAsync("hgetall", $"seine:{Name}:{{{Name}}}:record");
        Assert.True(record.Contains("settings") && !record.Contains("hush"));
    }

    [Fact]
    public async Task Conflicting_settings_are_refused_by_name_until_they_are_changed_for_all()
    {
        ServeHosts(hosts: 1, pages: 6);
        await CrawlAsync(Worker(0, "h0.test/") with { MaxPages = 2 });

        var refusal = await Assert.ThrowsAsync<InputException>(
            () => CrawlAsync(Worker(1) with { MaxPages = 4, Concurrency = 3 }));
        Assert.Contains("CrawlOptions.MaxPages is 2 there and 4 here.", refusal.Message);
        Assert.False(Directory.Exists(Scratch["worker1"]));

        var raised = Worker(1) with { MaxPages = 4 };
        await CrawlAsync(raised with { Sharing = raised.Sharing with { ChangeSettings = true } });
        await CrawlAsync(Crawling.CrawlOptions.Remembered(Scratch["worker0"]).OnRedis());
        Assert.Equal(4, Requested.Length);
    }

    [Fact]
    public async Task A_page_that_repeats_another_workers_names_it()
    {
        string Words(string stem) => string.Join(' ', Enumerable.Range(0, 300).Select(i => $"{stem}{i}"));
        Web.Add("a.test/", $"<p>{Words("same")}").Add("b.test/", $"<p>{Words("same")}");
        Web.Add("c.test/", $"<p>{Words("same")} and a few more").Add("d.test/", $"<p>{Words("other")}");
        await CrawlAsync(Worker(0, "a.test/"));

        await CrawlAsync(Worker(1, "b.test/", "d.test/"));
        await CrawlAsync(Worker(2, "c.test/"));

        var winners = PagesOfAllWorkers().OrderBy(page => page.Url, StringComparer.Ordinal).Select(page => page.DuplicateOf);
        Assert.Equal([null, Web.Url("a.test/"), Web.Url("a.test/"), null], winners);
    }
}
