namespace Seine.Tests.Crawling;

/// <summary>Judged by the server's own log. Only lower bounds are asserted, so a slow machine cannot fail them.</summary>
public sealed class PolitenessTests : CrawlTest
{
    private static readonly Reply Unavailable = new(503);

    [Fact]
    public async Task The_delay_runs_from_the_end_of_each_response_robots_included()
    {
        AddSite("a.test", pages: 3, Milliseconds(30));
        await CrawlAsync(From("a.test/") with { Delay = Milliseconds(100) });
        Assert.Equal(5, Web.Requests.Count);
        Assert.All(Gaps("a.test"), gap => Assert.True(gap >= Milliseconds(100), $"{gap}"));
    }

    [Fact]
    public async Task Crawl_delay_is_a_floor_and_the_automatic_delay_follows_the_response_time()
    {
        AddSite("a.test", pages: 2, TimeSpan.Zero).Add("a.test/robots.txt", Reply.Text("User-agent: Seine\nCrawl-delay: 0.2"));
        AddSite("b.test", pages: 3, Milliseconds(150));

        await CrawlAsync(From("a.test/", "b.test/") with { Delay = null });

        Assert.All(Gaps("a.test"), gap => Assert.True(gap >= Milliseconds(200), $"{gap}"));
        Assert.All(Gaps("b.test").Skip(2), gap => Assert.True(gap >= Milliseconds(140), $"{gap}"));
    }

    [Theory]
    [InlineData(3, 16, 6)]
    [InlineData(8, 2, 2)]
    public async Task Requests_at_once_are_limited_by_host_and_by_address(int perHost, int perIp, int mostInAll)
    {
        AddSite("a.test", pages: 12, Milliseconds(40));
        AddSite("b.test", pages: 12, Milliseconds(40));

        await CrawlAsync(From("a.test/", "b.test/") with { PerHost = perHost, PerIp = perIp });

        Assert.InRange(MostAtOnce(Web.Requests), 2, mostInAll);
        Assert.InRange(MostAtOnce(Web.Requests.Where(request => request.Host == "a.test").ToList()), 1, perHost);
        Assert.Equal(26, Requested.Length);
    }

    [Theory]
    [InlineData(429)]
    [InlineData(503)]
    public async Task Retry_after_holds_the_whole_host_and_the_url_is_tried_again(int status)
    {
        AddSite("a.test", pages: 2, TimeSpan.Zero)
            .Add("a.test/0", new Reply(status).With("Retry-After", "2"), Reply.Html("<p>Here"));

        await CrawlAsync(From("a.test/"));

        Assert.True(Gaps("a.test")[2] >= TimeSpan.FromSeconds(2));
        Assert.Equal("Here", PageAt("a.test/0").Text);
    }

    [Fact]
    public async Task A_host_that_asks_for_too_long_a_wait_is_set_aside_and_stays_so()
    {
        AddSite("a.test", pages: 2, TimeSpan.Zero).Add("a.test/0", Unavailable.With("Retry-After", "86400"));
        Web.Add("b.test/robots.txt", Reply.Text("User-agent: *\nCrawl-delay: 3600"));

        await CrawlAsync(From("a.test/", "b.test/"));
        var status = await CrawlAsync(From());

        AssertRequested("a.test/", "a.test/0");
        Assert.Equal(2, status.HostsSetAside.Count);
        Assert.Equal(["host_set_aside", "host_set_aside"], [FateOf("a.test/1"), FateOf("b.test/")]);
    }

    [Fact]
    public async Task A_host_that_keeps_failing_is_set_aside_and_is_taken_up_by_the_next_run()
    {
        AddSite("a.test", pages: 40, TimeSpan.Zero);
        AddSite("b.ip2.test", pages: 3, TimeSpan.Zero);
        Enumerable.Range(0, 40).ToList().ForEach(i => Web.Add($"a.test/{i}", Reply.Stall));
        var options = From("a.test/", "b.ip2.test/") with { Retries = 0, PerHost = 16 };

        var first = await CrawlAsync(options with { Fetch = options.Fetch with { Timeout = TimeSpan.FromSeconds(2) } });
        Assert.StartsWith("it kept failing", Assert.Single(first.HostsSetAside).Value);
        Assert.InRange(first.Queued, 1, 30);

        AddSite("a.test", pages: 40, TimeSpan.Zero);
        Assert.Equal(45, (await CrawlAsync(options)).Successes);
    }

    [Fact]
    public async Task A_response_that_never_ends_is_cut_off_while_other_hosts_go_on()
    {
        Web.Add("a.test/", Reply.Drip(Milliseconds(100)));
        AddSite("b.test", pages: 5, TimeSpan.Zero);
        var options = From("a.test/", "b.test/");

        var status = await CrawlAsync(options with { Fetch = options.Fetch with { Deadline = TimeSpan.FromSeconds(3) } });

        Assert.Equal((6, "deadline"), (status.Successes, FateOf("a.test/")));
    }

    [Fact]
    public async Task Nothing_is_fetched_until_robots_stops_failing()
    {
        Web.Add("a.test/robots.txt", Unavailable, Reply.Text("User-agent: *\nDisallow: /1"));
        AddSite("a.test", pages: 2, TimeSpan.Zero);

        await CrawlAsync(From("a.test/") with { PerHost = 4 });

        Assert.Equal(["/robots.txt", "/robots.txt", "/", "/0"], Web.Requests.Select(request => request.Path));
        Assert.True(Gaps("a.test")[0] >= TimeSpan.FromSeconds(1));
    }

    [Fact]
    public async Task A_host_whose_robots_keeps_failing_is_not_crawled_until_a_later_run()
    {
        Web.Add("a.test/robots.txt", Unavailable, Unavailable, Reply.NotFound).Add("a.test/", "<p>Open");

        await CrawlAsync(From("a.test/") with { Retries = 0 });
        Assert.Equal("robots_unreachable", FateOf("a.test/"));
        AssertRequested();

        Assert.Equal(1, (await CrawlAsync(From())).Successes);
    }

    [Fact]
    public async Task A_redirected_robots_file_rules_both_hosts_and_is_fetched_once()
    {
        Web.Add("a.test/robots.txt", Reply.Redirect(Web.Url("www.a.test/robots.txt")))
            .Add("www.a.test/robots.txt", Reply.Text("User-agent: *\nDisallow: /no"))
            .Add("a.test/", Reply.Links("/no", Web.Url("www.a.test/no")));

        var status = await CrawlAsync(From("a.test/") with { Scope = Scoping.CrawlScope.Domain });

        Assert.Equal((3, 2), (Web.Requests.Count, status.Skipped["robots"]));
    }

    [Fact]
    public async Task A_passing_failure_is_retried_and_a_lasting_one_is_parked()
    {
        Web.Add("a.test/", Reply.Links("/flaky", "/broken", "/missing"))
            .Add("a.test/flaky", Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\ncut"), Reply.Html("<p>Whole"))
            .Add("a.test/broken", new Reply(500));

        var status = await CrawlAsync(From("a.test/") with { Retries = 1 });

        AssertRequested("a.test/", "a.test/flaky", "a.test/flaky", "a.test/broken", "a.test/broken", "a.test/missing");
        Assert.Equal((1, "Whole"), (status.Parked, PageAt("a.test/flaky").Text));
    }

    private static TimeSpan Milliseconds(int count) => TimeSpan.FromMilliseconds(count);

    private static int MostAtOnce(IReadOnlyList<ServedRequest> log) =>
        log.Max(request => log.Count(other => other.Started <= request.Started && other.Ended > request.Started));

    private SimulatedWeb AddSite(string host, int pages, TimeSpan latency) => Enumerable.Range(0, pages).Aggregate(
        Web.Add($"{host}/", Reply.Links(Enumerable.Range(0, pages).Select(i => $"/{i}"))),
        (web, i) => web.Add($"{host}/{i}", Reply.Html($"<p>Page {i}") with { Latency = latency }));

    private List<TimeSpan> Gaps(string host)
    {
        var log = Web.Requests.Where(request => request.Host == host).ToList();
        return [.. log.Zip(log.Skip(1), (before, after) => after.Started - before.Ended!.Value)];
    }
}
