using System.Collections.Concurrent;
using System.Net;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>A connection of its own to each server, so that the client library never chooses between two masters.</summary>
internal sealed class RedisNodes(ConfigurationOptions configuration) : IAsyncDisposable
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<EndPoint, Task<ConnectionMultiplexer>> open = [];
    private volatile bool isClosed;

    /// <summary>The last thing that went wrong with a login.</summary>
    public Exception? LoginFault { get; private set; }

    /// <summary>Does not wait for the replies of a server that may be frozen.</summary>
    public static async Task CloseAsync(Task<ConnectionMultiplexer> connecting)
    {
        async Task CloseWhenOpenAsync()
        {
            var connection = await connecting.ConfigureAwait(false);
            await connection.CloseAsync(allowCommandsToComplete: false).ConfigureAwait(false);
            await connection.DisposeAsync().ConfigureAwait(false);
        }

        await Task.Run(CloseWhenOpenAsync).WaitAsync(CloseTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Null if the server does not answer in time.</summary>
    public async Task<T?> AskAsync<T>(EndPoint node, Func<ConnectionMultiplexer, IServer, Task<T?>> question) where T : class
    {
        async Task<T?> AskWhenOpenAsync()
        {
            ObjectDisposedException.ThrowIf(isClosed, this);
            var connection = await open.GetOrAdd(node, Connect).ConfigureAwait(false);
            return await question(connection, connection.GetServer(node)).ConfigureAwait(false);
        }

        try
        {
            return await AskWhenOpenAsync().WaitAsync(AnswerTimeout).ConfigureAwait(false);
        }
        catch (Exception e) when (RedisFaults.IsFromRedis(e))
        {
            LoginFault = RedisFaults.IsLogin(e.ToString()) ? e : LoginFault;
            _ = open.TryGetValue(node, out var connecting) && connecting.IsFaulted && open.TryRemove(node, out _);
            return null;
        }
    }

    public ValueTask DisposeAsync()
    {
        isClosed = true;
        return new(Task.WhenAll(open.Values.Select(CloseAsync)));
    }

    private Task<ConnectionMultiplexer> Connect(EndPoint node)
    {
        var own = configuration.Clone();
        own.EndPoints.Clear();
        own.EndPoints.Add(node);
        own.AbortOnConnectFail = false;
        return ConnectionMultiplexer.ConnectAsync(own);
    }
}
