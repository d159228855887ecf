using System.Security.Cryptography;
using Seine.Catalog;
using Seine.Merging;
using Seine.Scoping;

namespace Seine.Redis.Tests;

public sealed class FaultTests(Servers servers) : TeamTest(servers)
{
    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(20);

    [Fact]
    public async Task A_killed_worker_and_a_frozen_one_lose_no_page_and_their_folders_merge_untouched()
    {
        var pages = ServeHosts(hosts: 20, pages: 20, Latency);
        using var killed = StartProcess(0);
        await Eventually.HoldsAsync(() => Web.RequestCount > 60);
        killed.Kill();
        using var frozen = StartProcess(1);
        var before = Web.RequestCount;
        await Eventually.HoldsAsync(() => Web.RequestCount > before + 60);
        frozen.Signal("STOP");

        await CrawlAsync(Bare(2));
        frozen.Signal("CONT");
        (await frozen.EndAsync()).Succeeded();

        string[] Digests() => [.. Directory.GetFiles(Scratch["worker0"])
            .Select(path => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path))))];
        var digests = Digests();
        var merged = Merger.Merge(Directory.GetDirectories(Scratch.Path), Folder, cancellation: Cancellation);
        Assert.Equal((pages.Length, 0), (merged.Successes, merged.Queued));
        Assert.Empty(Read(crawl => crawl.Verify(cancellation: Cancellation)).Problems);
        Assert.Equal(digests, Digests());
    }

    [Fact]
    public async Task Workers_wait_for_a_Redis_that_was_killed_and_go_on()
    {
        using var redis = await RedisServer.StartAsync("--appendonly", "yes", "--appendfsync", "always");
        Redis = redis.Address;
        var pages = ServeHosts(hosts: 10, pages: 20, Latency);
        var running = CrawlTogetherAsync(Everywhere());
        await Eventually.HoldsAsync(() => Web.RequestCount > 50);

        redis.Kill();
        await Eventually.HoldsAsync(() => Notices.Any(notice => notice.Contains("Waiting for it")));
        await redis.RestartAsync();
        await running;

        AssertStored(pages);
        Assert.DoesNotContain(Notices, notice => notice.StartsWith("warning", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_cluster_spreads_the_keys_and_loses_nothing_to_a_script_flush_a_failover_or_a_resharding()
    {
        using var cluster = await RedisCluster.StartAsync();
        Redis = cluster.Address;
        var pages = ServeHosts(hosts: 100, pages: 4);

        // This page keeps the crawl busy with new links until the faults are over.
        var (isOver, ticks) = (false, 0);
        Web.Fallback = request => request.Path.StartsWith("/tick", StringComparison.Ordinal) && !isOver
            ? Reply.Links(Web.Url($"h{++ticks % 100}.test/tick{ticks}")) with { Latency = Latency }
            : Reply.NotFound;
        var running = CrawlTogetherAsync(Everywhere() with { Seeds = [Web.Url("h0.test/"), Web.Url("h0.test/tick0")] });
        await Eventually.HoldsAsync(() => Requested.Count(pages.Contains) >= pages.Length);
        Assert.InRange(await cluster.ImbalanceAsync(), 1, 1.25);

        await Task.WhenAll(cluster.Nodes.Select(node => node.RunAsync("script", "flush")));
        Assert.True(await cluster.ReshardAsync(slots: 400) > 0);
        await cluster.FailOverAsync();
        var sinceFaults = ticks + 60;
        await Eventually.HoldsAsync(() => ticks > sinceFaults || running.IsCompleted);
        Assert.False(running.IsCompleted);
        isOver = true;
        await running;

        AssertStored([.. pages, .. Enumerable.Range(0, ticks + 1).Select(tick => $"h{tick % 100}.test/tick{tick}")]);
    }

    [Fact]
    public async Task A_crawl_that_Redis_lost_is_rebuilt_from_the_folders_and_repeats_no_page()
    {
        using var redis = await RedisServer.StartAsync("--maxmemory-policy", "allkeys-lru");
        Redis = redis.Address;
        var pages = ServeHosts(hosts: 10, pages: 10);
        await CrawlTogetherAsync(Everywhere() with { MaxPages = 40 });
        await redis.RunAsync("flushall");
        var folders = Directory.GetDirectories(Scratch.Path);

        var repair = await RedisCrawl.RepairAsync(new() { Redis = Redis, Name = Name }, folders, Cancellation);

        Assert.True(repair is { MarkedDone: 40, Queued: > 0 });
        repair = await RedisCrawl.RepairAsync(new() { Redis = Redis, Name = Name }, folders, Cancellation);
        Assert.True(repair is { Queued: 0, MarkedDone: 0 });
        Assert.True(await CrawlAsync(Bare(3)) is { Pages: 0, LastRun.Ending: CrawlEnding.MaxPages });
        var raised = Bare(3) with { MaxPages = 1_000 };
        await CrawlAsync(raised with { Sharing = raised.Sharing with { ChangeSettings = true } });
        AssertRequested(pages);
        Assert.Contains(Notices, notice => notice.Contains("appendonly yes"));
        Assert.Contains(Notices, notice => notice.Contains("noeviction"));
    }

    private Crawling.CrawlOptions Everywhere()
    {
        var options = Worker(0, "h0.test/");
        return options with { Scope = CrawlScope.All, Sharing = options.Sharing with { Lease = TimeSpan.FromSeconds(4) } };
    }

    private SeineProcess StartProcess(int number) => new(
    [
        "crawl", Web.Url("h0.test/"), "-o", Scratch[$"worker{number}"], "--redis", Redis, "--name", Name, "--scope", "all",
        "--delay", "0", "--lease", "2s", "--concurrency", "2", "--resolve", "*.test=127.0.0.1",
    ]);
}
