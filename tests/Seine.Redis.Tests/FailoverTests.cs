using Seine.Crawling;
using Seine.Scoping;

namespace Seine.Redis.Tests;

public sealed class FailoverTests(Servers servers) : TeamTest(servers)
{
    private const string PutBack = "Redis went back in time.";

    [Fact]
    public async Task Workers_refuse_an_old_master_that_comes_back_and_fetch_every_page()
    {
        using var pair = await RedisPair.StartAsync();
        Redis = pair.Address;
        var site = new GatedSite(Web, pages: 120);
        var running = CrawlTogetherAsync(Everywhere(site));

        await site.FailOverAsync(pair);
        await NoticeAsync($"warning: refusing {pair.Master.Address}");
        site.AnswerAll();

        Assert.All(await running, status => Assert.Empty(status.Warnings));
        AssertStored(site.Pages);
        Assert.Contains(Notices, notice => notice.StartsWith(PutBack, StringComparison.Ordinal));
        Assert.Equal("master", await pair.Master.InfoAsync("role"));
        await using var newcomer = await ControlAsync();
        Assert.True(await newcomer.StatusAsync() is { IsFinished: true, Warnings: [] });
    }

    [Fact]
    public async Task Workers_given_a_Sentinel_follow_its_failover_and_fetch_every_page()
    {
        using var pair = await RedisPair.StartAsync(sentinels: 1);
        Redis = $"{pair.Address}/other";
        var refusal = await Assert.ThrowsAsync<InputException>(ControlAsync);
        Assert.Contains($"watches {RedisPair.Service}.", refusal.Message);
        Redis = pair.Address;
        var site = new GatedSite(Web, pages: 120);
        var running = CrawlTogetherAsync(Everywhere(site));

        await site.FailOverAsync(pair);
        site.AnswerAll();
        await running;

        AssertStored(site.Pages);
        Assert.Contains($"Redis's master is now {pair.Replica.Address}.", Notices);
        Redis = $"{pair.Address}/{RedisPair.Service}";
        await using var named = await ControlAsync();
        Assert.True((await named.StatusAsync()).IsFinished);
    }

    [Fact]
    public async Task What_a_hook_enqueued_is_put_back_when_Redis_restarts_from_a_snapshot()
    {
        using var redis = await RedisServer.StartAsync();
        Redis = redis.Address;
        var site = new GatedSite(Web, pages: 1);
        Web.Add("b.test/robots.txt", Reply.Text("User-agent: *\nCrawl-delay: 1")).Add("b.test/hidden", "Only a hook knows this.");
        var hasSaved = new TaskCompletionSource();
        Web.Add("a.test/", "No links.");
        var options = Worker(0, "a.test/", site.Pages[0]) with
        {
            OnPage = async page =>
            {
                await hasSaved.Task;
                page.Enqueue(page.Depth == 0 && Web.Requests.All(r => r.Host != "b.test") ? Web.Url("b.test/hidden") : null);
            },
        };
        var running = CrawlAsync(options with { Sharing = options.Sharing with { Lease = TimeSpan.FromSeconds(4) } });
        await Eventually.HoldsAsync(() => Requested.Contains("a.test/"));
        await redis.RunAsync("save");
        hasSaved.SetResult();
        await Eventually.HoldsAsync(() => Web.Requests.Any(request => request.Page == "b.test/robots.txt"));

        redis.Kill();
        await redis.RestartAsync();
        await NoticeAsync(PutBack);
        site.AnswerAll();
        await running;

        AssertStored(["a.test/", site.Pages[0], "b.test/hidden"]);
    }

    [Fact]
    public async Task A_run_does_not_finish_while_a_link_in_its_folder_has_no_fate()
    {
        using var redis = await RedisServer.StartAsync();
        Redis = redis.Address;
        var site = new GatedSite(Web, pages: 13);
        site.AnswerAll();
        await CrawlAsync(Everywhere(site) with { MaxPages = 4 });

        // With no worker running, nobody notices that the queues are lost.
        await redis.RunAsync(
            "eval",
            "for _, kind in ipairs({'urls', 'queue', 'hosts', 'due', 'resting'}) do "
            + "for _, key in ipairs(redis.call('KEYS', '*:' .. kind)) do redis.call('DEL', key) end end", "0");
        var raised = Bare(0) with { MaxPages = 100, Scope = CrawlScope.All };
        await CrawlAsync(raised with { Sharing = raised.Sharing with { ChangeSettings = true } });

        AssertStored(site.Pages);
        Assert.Contains("Redis had no word of 9 of this folder's links. They are queued.", Notices);
    }

    [Fact]
    public async Task A_worker_that_died_in_doubt_is_a_warning_until_its_folder_is_repaired()
    {
        using var redis = await RedisServer.StartAsync();
        Redis = redis.Address;
        var site = new GatedSite(Web, pages: 40);
        using var killed = StartProcess(site);
        await site.AnswerAsync(4);
        var running = CrawlAsync(Bare(1));
        await JoinedAsync(1);
        await redis.RunAsync("save");
        await site.AnswerAsync(20);
        await using (var control = await ControlAsync())
        {
            await control.PauseAsync();
            await NoticeAsync("Paused");
        }

        killed.Kill();
        redis.Kill();
        await redis.RestartAsync();
        site.AnswerAll();

        var warning = Assert.Single((await running).Warnings);
        Assert.Equal(("unchecked_folder", true), (warning.Code, warning.Example.EndsWith("worker0", StringComparison.Ordinal)));
        await RedisCrawl.RepairAsync(new() { Redis = Redis, Name = Name }, [Scratch["worker0"]], Cancellation);
        Assert.Empty((await CrawlAsync(Bare(1))).Warnings);
        AssertStored(site.Pages);
    }

    [Fact]
    public async Task SIGTERM_ends_a_worker_and_the_commands_while_Redis_is_frozen_and_what_was_fetched_is_committed()
    {
        using var redis = await RedisServer.StartAsync();
        Redis = redis.Address;
        var site = new GatedSite(Web, pages: 4);
        using var worker = StartProcess(site);
        await site.AnswerAsync(1);
        await Eventually.HoldsAsync(() => Requested.Length == 4);

        redis.Signal("STOP");
        await site.AnswerAsync(4);
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(100));
        var connecting = RedisCrawl.ConnectAsync(new() { Redis = Redis, Name = Name }, stop.Token);
        worker.Signal("TERM");

        var ended = await worker.EndAsync();
        Assert.Equal((130, true), (ended.ExitCode, ended.Errors.Contains("What was fetched is committed.")));
        AssertStored(site.Pages);
        Assert.Contains("cannot be reached", (await Assert.ThrowsAnyAsync<SeineException>(() => connecting)).Message);
    }

    private Task NoticeAsync(string start) =>
        Eventually.HoldsAsync(() => Notices.Any(notice => notice.StartsWith(start, StringComparison.Ordinal)));

    private CrawlOptions Everywhere(GatedSite site)
    {
        var options = Worker(0, site.Pages[0]);
        return options with { Scope = CrawlScope.All, Sharing = options.Sharing with { Lease = TimeSpan.FromSeconds(4) } };
    }

    private SeineProcess StartProcess(GatedSite site) => new(
    [
        "crawl", Web.Url(site.Pages[0]), "-o", Scratch["worker0"], "--redis", Redis, "--name", Name, "--scope", "all",
        "--delay", "0", "--lease", "4s", "--resolve", "*.test=127.0.0.1",
    ]);
}
