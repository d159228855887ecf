using Seine.Crawling;
using Seine.Watching;

namespace Seine.Redis.Tests;

/// <summary>A watched URL may be a member's, and only the watch service knows to keep it to public addresses.</summary>
public sealed class SharedWatchTests(Servers servers) : TeamTest(servers)
{
    [Fact]
    public async Task No_worker_joins_a_watch_service_or_is_handed_what_a_killed_one_had_queued()
    {
        Web.Add("a.test/", "Home").Add("b.test/", Reply.Stall);
        await CrawlAsync(Worker(0, "a.test/") with { Scope = Scoping.CrawlScope.All });
        AddWatch(Scratch["worker0"]);
        using (new SeineProcess(["watch", "run", Scratch["worker0"], "--lease", "1s"]))
        {
            await Eventually.HoldsAsync(() => Requested.Contains("b.test/"));
        }

        Assert.Contains("to themselves", (await Assert.ThrowsAsync<InputException>(() => CrawlAsync(Bare(1)))).Message);

        await CrawlAsync(CrawlOptions.Remembered(Scratch["worker0"]).OnRedis());
        await CrawlAsync(Bare(1));
        AssertRequested("a.test/", "b.test/");
    }

    [Fact]
    public async Task Watches_wait_for_the_workers_to_stop_and_leave_the_crawl_free()
    {
        Web.Add("a.test/", Reply.Stall, Reply.Html("Home")).Add("b.test/", "News");
        AddWatch(Scratch["worker1"]);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        var worker = Crawler.RunAsync(Worker(0, "a.test/"), stop.Token);
        await Eventually.HoldsAsync(() => Requested.Length > 0);

        var refusal = await Assert.ThrowsAsync<InputException>(() => Watcher.RunAsync(Bare(1), WatchMode.Once, Cancellation));

        Assert.Contains("worker0 is running", refusal.Message);
        await stop.CancelAsync();
        await worker;
        Assert.Equal(1, (await Watcher.RunAsync(Bare(1), WatchMode.Once, Cancellation)).Checks);
        await CrawlAsync(Bare(2));
        Assert.Single(Requested, "b.test/");
    }

    [Fact]
    public async Task A_repair_does_not_hand_the_workers_a_watched_page_that_failed()
    {
        Web.Add("a.test/", "Home").Add("b.test/", Reply.Reset);
        var alone = From("a.test/") with { Retries = 0 };
        await CrawlAsync(alone);
        AddWatch(Folder);
        await Watcher.RunAsync(alone, WatchMode.Once, Cancellation);

        var repair = await RedisCrawl.RepairAsync(new() { Redis = Redis, Name = Name }, [Folder], Cancellation);

        Assert.Contains("b.test/", Requested);
        Assert.Equal((1, 0), (repair.MarkedDone, repair.Queued));
    }

    private void AddWatch(string folder)
    {
        using var list = WatchList.Open(folder);
        list.Add(new Watch("ana", Web.Url("b.test/")) { MayReachPrivate = true });
    }
}
