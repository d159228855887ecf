using System.Diagnostics;
using System.Globalization;
using Seine.Catalog;
using Seine.Testing;

namespace Seine.Bench.Cluster;

/// <summary>Four worker processes and a real Redis, on a simulated web of 200 hosts.</summary>
internal sealed class ClusterBenchmark : IBenchmark
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(20);

    private int pages = 50_000;

    public string Name => "cluster";

    public string Summary =>
        "A shared crawl's coverage under faults, its spread and its scaling, beside one process. [PART...] [PAGES]";

    public async Task<bool> RunAsync(string[] arguments)
    {
        await Command.OutputAsync(Command.Need, "redis-server");
        var numbers = arguments.ToLookup(argument => argument.All(char.IsAsciiDigit));
        pages = numbers[true].Select(number => int.Parse(number, CultureInfo.InvariantCulture)).FirstOrDefault(pages);
        var faults = new Faults(pages);
        var parts = new OrderedDictionary<string, Func<Task<bool>>>
        {
            ["clean"] = CleanAsync,
            ["groups"] = GroupsAsync,
            ["faults"] = faults.AllAsync,
            ["kill"] = faults.KillAsync,
            ["freeze"] = faults.FreezeAsync,
            ["restart"] = faults.RestartAsync,
            ["flush"] = faults.FlushAsync,
            ["failover"] = faults.FailOverAsync,
            ["reshard"] = faults.ReshardAsync,
            ["scaling"] = ScalingAsync,
            ["capacity"] = new Capacity(pages).RunAsync,
        };
        if (numbers[false].Except(parts.Keys).Any())
        {
            await Console.Error.WriteLineAsync($"The parts are {string.Join(", ", parts.Keys)}.");
            return false;
        }

        var allHeld = true;
        foreach (var part in numbers[false].Any() ? numbers[false] : parts.Keys)
        {
            allHeld &= await parts[part]();
        }

        return allHeld;
    }

    private static double RateOf(WideWeb web) =>
        web.Server.RequestCount / (web.Server.Requests[^1].Started - web.Server.Requests[0].Started).TotalSeconds;

    private static HashSet<(string, string)> PairsIn(string folder)
    {
        using var crawl = CrawlFolder.Open(folder);
        var groups = crawl.Pages().Select(page => (page.Url, Winner: page.DuplicateOf ?? page.Url))
            .GroupBy(page => page.Winner, page => page.Url);
        return [.. groups.SelectMany(
            group => group.SelectMany(a => group.Where(b => string.CompareOrdinal(a, b) < 0), (a, b) => (a, b)))];
    }

    private async Task<bool> CleanAsync()
    {
        using var cluster = await RedisCluster.StartAsync();
        var masters = await cluster.WithRoleAsync("master");
        var empty = await Task.WhenAll(masters.Select(Capacity.MemoryOfAsync));
        using var web = new WideWeb(pages);
        using var workers = new Workers(4, cluster.Address, web, "--delay", $"{Delay.Milliseconds}ms");
        await Eventually.HoldsAsync(() => web.Server.RequestCount > pages / 2);
        var midway = await cluster.ImbalanceAsync();
        await workers.EndAsync();

        var atEnd = await cluster.ImbalanceAsync();
        var bytes = (await Task.WhenAll(masters.Select(Capacity.MemoryOfAsync))).Zip(empty, (now, then) => now - then).ToList();
        var shares = string.Join(" + ", workers.Stored().Select(urls => $"{urls.Count:N0}"));
        Console.WriteLine(
            $"No fault: {workers.Covered():N0} of {web.Pages:N0} pages ({shares}), "
            + $"{web.Repeats} requests repeated, {web.TooSoon(Delay)} too soon");
        Console.WriteLine(
            $"The fullest master has {midway:0.00} times its share of the keys midway and {atEnd:0.00} at the end, "
            + $"and {bytes.Max() / bytes.Average():0.00} times its share of the bytes");
        return workers.Covered() == web.Pages && web.Repeats + web.TooSoon(Delay) == 0 && Math.Max(midway, atEnd) <= 1.25;
    }

    private async Task<bool> GroupsAsync()
    {
        using var redis = await RedisServer.StartAsync();
        var empty = await Capacity.MemoryOfAsync(redis);
        using var web = new WideWeb(pages);
        using var four = new Workers(4, redis.Address, web, "--delay", "0");
        await four.EndAsync();
        var calls = (await redis.InfoAsync("cmdstat_evalsha", "info", "commandstats"))!.Split('=', ',')[1];
        Console.WriteLine(
            $"With sketches, a page costs Redis {(await Capacity.MemoryOfAsync(redis) - empty) / pages} bytes, "
            + $"{redis.CpuTime.TotalMicroseconds / pages:0} µs of CPU and {double.Parse(calls, null) / pages:0.0} calls");
        using var one = new Workers(1, redis: null, web, "--delay", "0");
        await one.EndAsync();

        var clock = Stopwatch.StartNew();
        var merged = PairsIn(await four.MergeAsync());
        var alone = PairsIn(one.Folders[0]);
        var (both, either) = (merged.Intersect(alone).Count(), merged.Union(alone).Count());
        Console.WriteLine(
            $"Merged, verified and read in {clock.Elapsed.TotalSeconds:0} s. Of {either:N0} pairs that are grouped "
            + $"in the merged folder or by one process, {both:N0} are in both ({(double)both / either:P2})");
        return both >= 0.99 * either && either > 0;
    }

    /// <summary>
    /// One worker would take minutes, so its rate is taken over the first 40 s, which spares it the slow end of a crawl.
    /// </summary>
    private async Task<bool> ScalingAsync()
    {
        using var redis = await RedisServer.StartAsync();
        async Task<double> RateAsync(int count, string longest)
        {
            using var web = new WideWeb(pages, latency: TimeSpan.FromMilliseconds(200));
            using var workers = new Workers(
                count, redis.Address, web, "--delay", "0", "--concurrency", "32", "--max-time", longest);
            await workers.EndAsync();
            return RateOf(web);
        }

        var (one, four) = (await RateAsync(1, "40s"), await RateAsync(4, "none"));
        Console.WriteLine(
            $"200 ms responses, 32 at once for each worker: one makes {one:N0} requests/s and four {four:N0}, "
            + $"{four / one:0.00} times as many");
        return four / one >= 3.6;
    }
}
