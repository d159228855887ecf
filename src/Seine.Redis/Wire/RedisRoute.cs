using Seine.Sharing;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>
/// Where calls go. The servers in the address say what they are: one server, a cluster, Sentinels, or a master and its replicas.
/// </summary>
internal sealed class RedisRoute : IAsyncDisposable
{
    private static readonly TimeSpan SurveyInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstMasterTimeout = TimeSpan.FromSeconds(10);

    private readonly SharingOptions options;
    private readonly ConfigurationOptions configuration;
    private readonly Task<ConnectionMultiplexer> first;
    private readonly RedisNodes nodes;
    private readonly Lock gate = new();
    private IMasterFinder? finder;
    private Task survey = Task.CompletedTask;
    private long lastRefresh;
    private volatile bool isClosed;

    public RedisRoute(SharingOptions options)
    {
        (this.options, configuration) = (options, RedisAddress.Read(options));
        configuration.ClientName = "seine";
        (configuration.ConnectRetry, configuration.AllowAdmin, configuration.IncludeDetailInExceptions) = (1, true, false);
        (configuration.AsyncTimeout, configuration.KeepAlive, configuration.ConfigCheckSeconds) = (10_000, 10, 10);
        (configuration.ReconnectRetryPolicy, configuration.BacklogPolicy) = (new LinearRetry(500), BacklogPolicy.FailFast);

        // An ACL user needs no key and no channel outside seine:*.
        (configuration.TieBreaker, configuration.ConfigurationChannel) = ("", "seine:topology");

        // A Sentinel has no ECHO, so the handshake must end with PING.
        configuration.CommandMap = CommandMap.Create(["ECHO"], available: false);
        (nodes, first) = (new RedisNodes(configuration), ConnectionMultiplexer.ConnectAsync(configuration.Clone()));
    }

    /// <summary>Calls go to another server from now on.</summary>
    public event Action? Moved;

    public ConnectionMultiplexer Current { get; private set; } = null!;

    public Action<string>? OnNotice { get; init; }

    public async Task OpenAsync()
    {
        IServer[] servers;
        try
        {
            servers = Array.FindAll((await first.ConfigureAwait(false)).GetServers(), server => server.IsConnected);
        }
        catch (RedisException e)
        {
            throw RedisFaults.OfConnecting(options.Redis!, configuration.Ssl, e);
        }

        var (given, service) = (configuration.EndPoints.ToArray(), RedisAddress.ServiceOf(options));
        finder = servers.Any(server => server.ServerType == ServerType.Sentinel) ? new SentinelFinder(nodes, given, service)
            : service is not null ? throw new InputException(
                "SharingOptions.Redis names a master after the slash, and its server is no Sentinel. A database is a number.")
            : given.Length == 1 || servers.Any(server => server.ServerType == ServerType.Cluster) ? null
            : new ReplicaSetFinder(nodes, given, KeySpace.OfCrawl(options.Name)[0], notice => OnNotice?.Invoke(notice));
        if (finder is null)
        {
            Current = await first.ConfigureAwait(false);
            return;
        }

        _ = RedisNodes.CloseAsync(first);
        Current = await FindFirstMasterAsync(finder).ConfigureAwait(false);
        _ = Task.Run(KeepSurveyingAsync);
    }

    /// <summary>Ends when <see cref="Current"/> rests on what the servers have said since this was called.</summary>
    public async Task SurveyAsync()
    {
        await survey.ConfigureAwait(false);
        lock (gate)
        {
            survey = survey.IsCompleted && finder is not null && !isClosed ? Task.Run(MoveAsync) : survey;
        }

        await survey.ConfigureAwait(false);
    }

    /// <summary>A dead master of a cluster redirects no one, so its successor has to be looked for.</summary>
    public void Refresh()
    {
        if (lastRefresh is var last && TimeProvider.System.GetElapsedTime(last) > SurveyInterval * 2
            && Interlocked.CompareExchange(ref lastRefresh, TimeProvider.System.GetTimestamp(), last) == last)
        {
            _ = Task.Run(() => Current.ConfigureAsync());
        }
    }

    public async ValueTask DisposeAsync()
    {
        isClosed = true;
        await Task.WhenAll(RedisNodes.CloseAsync(first), nodes.DisposeAsync().AsTask()).ConfigureAwait(false);
    }

    private async Task<ConnectionMultiplexer> FindFirstMasterAsync(IMasterFinder among)
    {
        for (var started = TimeProvider.System.GetTimestamp(); ; await Task.Delay(SurveyInterval / 4).ConfigureAwait(false))
        {
            if (await among.FindAsync().ConfigureAwait(false) is { } master)
            {
                return master;
            }

            if (isClosed || nodes.LoginFault is not null || TimeProvider.System.GetElapsedTime(started) > FirstMasterTimeout)
            {
                throw nodes.LoginFault is { } fault
                    ? RedisFaults.OfConnecting(options.Redis!, configuration.Ssl, fault)
                    : new SeineException($"Redis at {options.Redis} has no master that can be reached. Start or promote one.");
            }
        }
    }

    private async Task KeepSurveyingAsync()
    {
        while (!isClosed)
        {
            await Task.Delay(SurveyInterval).ConfigureAwait(false);
            await SurveyAsync().ConfigureAwait(false);
        }
    }

    private async Task MoveAsync()
    {
        if (await finder!.FindAsync().ConfigureAwait(false) is { } master && master != Current && !isClosed)
        {
            Current = master;
            OnNotice?.Invoke($"Redis's master is now {EndPointCollection.ToString(master.GetEndPoints()[0])}.");
            Moved?.Invoke();
        }
    }
}
