namespace Seine.Testing;

/// <summary>A master and its replica, both with an append-only file, and any number of Sentinels that watch them.</summary>
public sealed class RedisPair : IFailingRedis
{
    public const string Service = "crawls";

    private readonly List<RedisServer> servers = [];

    private RedisPair()
    {
    }

    public RedisServer Master => servers[0];

    public RedisServer Replica => servers[1];

    public IReadOnlyList<RedisServer> Sentinels => servers[2..];

    /// <summary>One Sentinel is enough for a client to find the rest.</summary>
    public string Address => Sentinels is [var first, ..] ? first.Address : $"{Master.Address},{Replica.Address}";

    public static async Task<RedisPair> StartAsync(int sentinels = 0)
    {
        string[] settings = ["--appendonly", "yes", "--repl-diskless-sync-delay", "0"];
        var pair = new RedisPair();
        try
        {
            pair.servers.Add(await RedisServer.StartAsync(settings));
            pair.servers.Add(await RedisServer.StartAsync([.. settings, "--replicaof", "127.0.0.1", pair.Master.Port]));
            await Eventually.HoldsAsync(async () => await pair.Replica.InfoAsync("master_link_status") == "up");
            for (var i = 0; i < sentinels; i++)
            {
                pair.servers.Add(await RedisServer.StartSentinelAsync(
                    $"sentinel monitor {Service} 127.0.0.1 {pair.Master.Port} {(sentinels / 2) + 1}",
                    $"sentinel down-after-milliseconds {Service} 2000", $"sentinel failover-timeout {Service} 5000"));
            }

            await Task.WhenAll(pair.Sentinels.Select(sentinel => Eventually.HoldsAsync(async () =>
                $"{await sentinel.InfoAsync("master0")}".EndsWith($"slaves=1,sentinels={sentinels}", StringComparison.Ordinal))));
            return pair;
        }
        catch
        {
            pair.Dispose();
            throw;
        }
    }

    public Task<(RedisServer Master, RedisServer Replica)> PickAsync() => Task.FromResult((Master, Replica));

    public Task PromoteAsync(RedisServer replica) =>
        Sentinels is [] ? replica.RunAsync("replicaof", "no", "one") : Task.CompletedTask;

    public void Dispose() => servers.ForEach(server => server.Dispose());
}
