using Seine.Redis.Tests;

[assembly: AssemblyFixture(typeof(Servers))]

namespace Seine.Redis.Tests;

/// <summary>One server and one cluster for all the tests that do them no harm. Each starts when it is first wanted.</summary>
public sealed class Servers : IAsyncDisposable
{
    private readonly Lazy<Task<RedisServer>> single = new(() => RedisServer.StartAsync());
    private readonly Lazy<Task<RedisCluster>> cluster = new(() => RedisCluster.StartAsync());

    public Task<RedisServer> SingleAsync() => single.Value;

    public Task<RedisCluster> ClusterAsync() => cluster.Value;

    public async ValueTask DisposeAsync()
    {
        (single.IsValueCreated ? await single.Value : null)?.Dispose();
        (cluster.IsValueCreated ? await cluster.Value : null)?.Dispose();
    }
}
