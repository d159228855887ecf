namespace Seine.Testing;

/// <summary>A Redis Cluster of three masters, each with a replica.</summary>
public sealed class RedisCluster : IFailingRedis
{
    private RedisCluster(RedisServer[] nodes) => Nodes = nodes;

    public IReadOnlyList<RedisServer> Nodes { get; }

    /// <summary>One node is enough for a client to find the rest.</summary>
    public string Address => Nodes[0].Address;

    public static async Task<RedisCluster> StartAsync(params string[] settings)
    {
        var cluster = new RedisCluster(await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => RedisServer.StartAsync(freePort =>
        [
            "--cluster-enabled", "yes", "--cluster-port", freePort(), "--cluster-node-timeout", "10000",
            "--repl-diskless-sync-delay", "0", "--repl-ping-replica-period", "1", .. settings,
        ]))));
        try
        {
            var addresses = cluster.Nodes.Select(node => node.Address);
            await cluster.Nodes[0].RunAsync(
                ["--cluster", "create", .. addresses, "--cluster-replicas", "1", "--cluster-yes"]);
            await cluster.SettleAsync();
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    public async Task<List<RedisServer>> WithRoleAsync(string role)
    {
        var roles = await Task.WhenAll(Nodes.Select(node => node.InfoAsync("role")));
        return [.. Nodes.Where((_, i) => roles[i] == role)];
    }

    public async Task<(RedisServer Master, RedisServer Replica)> PickAsync()
    {
        var replicas = await WithRoleAsync("slave");
        var replica = replicas[Random.Shared.Next(replicas.Count)];
        var port = await replica.InfoAsync("master_port");
        return (Nodes.Single(node => node.Port == port), replica);
    }

    /// <summary>How many times its share of the keys the fullest master holds.</summary>
    public async Task<double> ImbalanceAsync()
    {
        var keys = await Task.WhenAll((await WithRoleAsync("master")).Select(KeysOfAsync));
        return keys.Max() / keys.Average();
    }

    /// <summary>Has a replica take over from its master, as is done before maintenance.</summary>
    public async Task FailOverAsync()
    {
        var replica = (await WithRoleAsync("slave"))[0];
        await Eventually.HoldsAsync(async () =>
        {
            await replica.RunAsync("cluster", "failover");
            await Task.Delay(500);
            return await replica.InfoAsync("role") == "master";
        });
    }

    /// <summary>Moves slots, with their keys, from one master to another. Returns how many keys the receiver gained.</summary>
    public async Task<int> ReshardAsync(int slots)
    {
        var masters = await WithRoleAsync("master");
        var before = await KeysOfAsync(masters[1]);
        var output = await masters[0].RunAsync(
            "--cluster", "reshard", masters[0].Address, "--cluster-from", await masters[0].RunAsync("cluster", "myid"),
            "--cluster-to", await masters[1].RunAsync("cluster", "myid"), "--cluster-slots", $"{slots}", "--cluster-yes");
        return output.Contains("Moving slot")
            ? await KeysOfAsync(masters[1]) - before
            : throw new InvalidOperationException(output);
    }

    /// <summary>Waits until every node is content, and every replica has its master's data.</summary>
    public Task SettleAsync() => Task.WhenAll(Nodes.Select(node => Eventually.HoldsAsync(async () =>
        await node.InfoAsync("cluster_state", "cluster", "info") == "ok"
            && await node.InfoAsync("master_link_status") is null or "up")));

    public void Dispose() => Nodes.ToList().ForEach(node => node.Dispose());

    private static async Task<int> KeysOfAsync(RedisServer node) => int.Parse(await node.RunAsync("dbsize"), null);
}
