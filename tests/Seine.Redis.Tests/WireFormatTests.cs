using Seine.Frontier;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Urls;

namespace Seine.Redis.Tests;

public sealed class WireFormatTests(Servers servers) : TeamTest(servers)
{
    [Fact]
    public async Task A_URL_that_one_workers_hook_enqueues_outside_the_scope_is_fetched_by_another()
    {
        Web.Add("a.test/", "No links.").Add("b.test/next", Reply.Links("/other"));
        var first = Worker(0, "a.test/") with
        {
            MaxPages = 1,
            OnPage = async page => page.Enqueue(await Task.FromResult(Web.Url("b.test/next"))),
        };
        await CrawlAsync(first);

        var second = Bare(1) with { MaxPages = 10 };
        var status = await CrawlAsync(second with { Sharing = second.Sharing with { ChangeSettings = true } });

        Assert.Equal(1, status.Successes);
        AssertRequested("a.test/", "b.test/next");
    }

    [Fact]
    public async Task A_guess_and_a_detour_come_back_from_Redis_as_they_went_in()
    {
        await using var link = await RedisConnection.ConnectAsync(new() { Redis = Redis }, stop: Cancellation);
        var store = await CrawlStore.FindOrMakeAsync(link, new() { Name = Name }, "{}");
        await store.PrepareAsync();
        await using var frontier = new RedisFrontier(store, TimeSpan.FromMinutes(1));
        Candidate[] sent =
        [
            new(WebUrl.FromHref("http://a.test/")) { IsGuess = true },
            new(WebUrl.FromHref("http://b.test/")) { GuessedScheme = true },
            new(WebUrl.FromHref("http://c.test/")) { Role = UrlRole.Detour },
        ];

        await frontier.AddAsync(sent);

        Assert.Equal(sent, (await frontier.LeaseAsync(3)).Leases.Select(lease => lease.Candidate).OrderBy(url => url.Host));
    }

    [Fact]
    public async Task A_crawl_of_format_1_is_read_as_it_is_and_becomes_format_2_when_its_old_workers_have_stopped()
    {
        var (redis, record) = (await Servers.SingleAsync(), $"{KeySpace.OfCrawl(Name)[0]}");
        var site = new GatedSite(Web, pages: 13);
        using var stop = new CancellationTokenSource();
        var old = Crawling.Crawler.RunAsync(Worker(0, site.Pages[0]) with { Scope = Scoping.CrawlScope.All }, stop.Token);
        await site.AnswerAsync(1);
        await redis.RunAsync("hset", record, "format", "1");

        await using var control = await ControlAsync();
        Assert.Single((await control.StatusAsync()).Workers);
        Assert.Contains("older Seine", (await Assert.ThrowsAsync<InputException>(() => CrawlAsync(Bare(1)))).Message);
        Assert.Equal("1", await redis.RunAsync("hget", record, "format"));
        await stop.CancelAsync();
        site.AnswerAll();
        await old;
        await CrawlAsync(Bare(1));

        Assert.Equal("2", await redis.RunAsync("hget", record, "format"));
        AssertStored(site.Pages);
    }
}
