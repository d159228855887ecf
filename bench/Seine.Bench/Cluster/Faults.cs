using Seine.Testing;

namespace Seine.Bench.Cluster;

/// <summary>Crawls with four workers, and does harm when a tenth of the pages have been requested.</summary>
internal sealed class Faults(int pages)
{
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(8);
    private static readonly string[] Durable = ["--appendonly", "yes", "--appendfsync", "always"];

    // The delay makes the crawl outlast the faults.
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(200);

    /// <summary>The six faults that must lose nothing, one after another in one crawl.</summary>
    public async Task<bool> AllAsync()
    {
        using var cluster = await RedisCluster.StartAsync(Durable);
        return await RunAsync("All six faults", AddressesOf(cluster), async workers =>
        {
            await Task.WhenAll(cluster.Nodes.Select(node => node.RunAsync("script", "flush")));
            await ReshardAsync(cluster);
            await cluster.FailOverAsync();
            await cluster.SettleAsync();
            await RestartAsync((await cluster.WithRoleAsync("master"))[0]);
            await FreezeAsync(workers);
            await KillAsync(workers);
        });
    }

    public Task<bool> KillAsync() => OnServerAsync("SIGKILL of two workers", [], (_, workers) => KillAsync(workers));

    public Task<bool> FreezeAsync() => OnServerAsync("A worker frozen past its lease", [], (_, workers) => FreezeAsync(workers));

    public Task<bool> RestartAsync() => OnServerAsync("Redis killed and restarted", Durable, (redis, _) => RestartAsync(redis));

    public Task<bool> FlushAsync() => OnServerAsync("SCRIPT FLUSH", [], (redis, _) => redis.RunAsync("script", "flush"));

    public Task<bool> FailOverAsync() => OnClusterAsync("A planned failover", cluster => cluster.FailOverAsync());

    public Task<bool> ReshardAsync() => OnClusterAsync("A resharding", ReshardAsync);

    private static Task KillAsync(Workers workers)
    {
        workers.Kill(1);
        workers.Kill(1);
        return Task.CompletedTask;
    }

    private static async Task FreezeAsync(Workers workers)
    {
        workers.Running[0].Signal("STOP");
        await Task.Delay(Lease * 1.5);
        workers.Running[0].Signal("CONT");
    }

    private static async Task RestartAsync(RedisServer redis)
    {
        redis.Kill();
        await Task.Delay(TimeSpan.FromSeconds(2));
        await redis.RestartAsync();
    }

    private static async Task ReshardAsync(RedisCluster cluster) =>
        Console.WriteLine($"{await cluster.ReshardAsync(slots: 600)} keys moved with 600 slots");

    private static string AddressesOf(RedisCluster cluster) => string.Join(',', cluster.Nodes.Select(node => node.Address));

    private async Task<bool> OnServerAsync(string fault, string[] settings, Func<RedisServer, Workers, Task> harm)
    {
        using var redis = await RedisServer.StartAsync(settings);
        return await RunAsync(fault, redis.Address, workers => harm(redis, workers));
    }

    private async Task<bool> OnClusterAsync(string fault, Func<RedisCluster, Task> harm)
    {
        using var cluster = await RedisCluster.StartAsync();
        return await RunAsync(fault, AddressesOf(cluster), _ => harm(cluster));
    }

    private async Task<bool> RunAsync(string fault, string redis, Func<Workers, Task> harm)
    {
        using var web = new WideWeb(pages);
        using var workers = new Workers(4, redis, web, "--delay", $"{Delay.Milliseconds}ms", "--lease", $"{Lease.Seconds}s");
        await Eventually.HoldsAsync(() => web.Server.RequestCount > pages / 10);
        await harm(workers);
        var requestsMeanwhile = web.Server.RequestCount;
        await workers.EndAsync();
        Console.WriteLine(
            $"{fault} (over by request {requestsMeanwhile:N0}): {workers.Covered():N0} of {web.Pages:N0} pages, "
            + $"{web.Repeats} requests repeated, {web.TooSoon(Delay)} too soon");
        return workers.Covered() == web.Pages && requestsMeanwhile < web.Pages;
    }
}
