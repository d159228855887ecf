using System.Diagnostics.Metrics;
using System.Text.RegularExpressions;
using Seine.Sharing;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>
/// The connection to Redis. A call that meets a passing fault is sent again until it gets through, so every operation must be
/// safe to repeat. Whatever else goes wrong comes out as a <see cref="SeineException"/>.
/// </summary>
internal sealed partial class RedisConnection : IAsyncDisposable
{
    private static readonly TimeSpan NoticeAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(10);
    private static readonly Meter Meter = new("Seine.Redis");
    private static readonly Counter<long> Calls = Meter.CreateCounter<long>(
        "seine.redis.calls", description: "Calls sent to Redis.");
    private static readonly Counter<long> Retries = Meter.CreateCounter<long>(
        "seine.redis.retries", description: "Calls sent again.");

    private readonly IDatabase database;
    private readonly TimeProvider time = TimeProvider.System;
    private CancellationToken? waitsUntil;
    private Action<string>? notify;
    private long lastSurvey;
    private int isLost;
    private volatile bool isClosed;

    private RedisConnection(ConnectionMultiplexer connection, string address) =>
        (Connection, Address, database) = (connection, address, connection.GetDatabase());

    public ConnectionMultiplexer Connection { get; }

    /// <summary>With no secret in it.</summary>
    public string Address { get; }

    public IServer[] Masters =>
        Array.FindAll(Connection.GetServers(), server => server is { IsConnected: true, IsReplica: false });

    public static async Task<RedisConnection> ConnectAsync(SharingOptions options)
    {
        var configuration = RedisAddress.Read(options);
        configuration.ClientName = "seine";
        (configuration.ConnectRetry, configuration.AllowAdmin, configuration.IncludeDetailInExceptions) = (1, true, false);
        (configuration.AsyncTimeout, configuration.KeepAlive, configuration.ConfigCheckSeconds) = (10_000, 10, 10);
        (configuration.ReconnectRetryPolicy, configuration.BacklogPolicy) = (new LinearRetry(500), BacklogPolicy.FailFast);

        // An ACL user needs no key and no channel outside seine:*.
        (configuration.TieBreaker, configuration.ConfigurationChannel) = ("", "seine:topology");
        try
        {
            return new RedisConnection(
                await ConnectionMultiplexer.ConnectAsync(configuration).ConfigureAwait(false), options.Redis!);
        }
        catch (RedisException e)
        {
            throw Refusal(options.Redis!, configuration.Ssl, e);
        }
    }

    /// <summary>From now on an outage is waited out, however long it lasts, unless the token is cancelled.</summary>
    public void WaitThroughOutages(Action<string>? notice, CancellationToken until) => (notify, waitsUntil) = (notice, until);

    public Task<RedisResult> RunAsync(Script script, RedisKey[] keys, RedisValue[] arguments) =>
        RunAsync(redis => script.RunAsync(redis, keys, arguments));

    public async Task<T> RunAsync<T>(Func<IDatabase, Task<T>> call)
    {
        var started = time.GetTimestamp();
        for (var pause = 10; ; pause = Math.Min(pause * 2, 500))
        {
            try
            {
                Calls.Add(1);
                var result = await call(database).ConfigureAwait(false);
                if (time.GetElapsedTime(started) > NoticeAfter && Interlocked.Exchange(ref isLost, 0) == 1)
                {
                    notify?.Invoke("Redis is back.");
                }

                return result;
            }
            catch (Exception e) when (e is RedisException or RedisCommandException or TimeoutException or ObjectDisposedException)
            {
                ReportOrThrow(e, time.GetElapsedTime(started));
            }

            Retries.Add(1);
            await Task.Delay(pause).ConfigureAwait(false);
        }
    }

    public ValueTask DisposeAsync()
    {
        isClosed = true;
        return Connection.DisposeAsync();
    }

    private static SeineException Refusal(string address, bool usesTls, Exception error) => error.ToString() switch
    {
        var text when LoginFault().IsMatch(text) => new InputException(
            $"Redis at {address} refused the login. Give the password in {RedisAddress.PasswordVariable}, and an ACL user "
            + $"in {RedisAddress.UserVariable}."),
        _ => new SeineException(
            $"Redis at {address} cannot be reached. Check that it runs there, and "
            + (usesTls
                ? "that it speaks TLS with a certificate that is trusted; SharingOptions.RedisAuthority names an authority."
                : "write rediss://HOST:PORT if it speaks TLS.")),
    };

    /// <summary>Throws unless the call is worth sending again.</summary>
    private void ReportOrThrow(Exception error, TimeSpan waited)
    {
        var refusal = error is RedisServerException or RedisCommandException ? error.Message : null;
        if (refusal is not null && !PassingFault().IsMatch(refusal))
        {
            throw refusal.Contains("GONE", StringComparison.Ordinal) ? new CrawlGoneException(Address)
                : LoginFault().IsMatch(refusal) ? Refusal(Address, usesTls: false, error)
                : new SeineException($"Redis at {Address} refused a command: {refusal}", error);
        }

        var problem =
            $"Redis at {Address} {(refusal is null ? "cannot be reached" : $"cannot serve ({refusal.Split(" script:")[0]})")}.";
        if (isClosed
            || (waitsUntil is { } until ? until.IsCancellationRequested && waited > NoticeAfter : waited > DefaultTimeout))
        {
            throw new SeineException($"{problem} Run the same command when it is back.");
        }

        if (waited > NoticeAfter && Interlocked.Exchange(ref isLost, 1) == 0)
        {
            notify?.Invoke($"{problem} Waiting for it.");
        }

        // A dead master redirects no one, so its successor has to be looked for.
        if (lastSurvey is var last && time.GetElapsedTime(last) > NoticeAfter
            && Interlocked.CompareExchange(ref lastSurvey, time.GetTimestamp(), last) == last)
        {
            _ = Task.Run(() => Connection.ConfigureAsync());
        }
    }

    [GeneratedRegex(
        @"\b(LOADING|CLUSTERDOWN|TRYAGAIN|MASTERDOWN|READONLY|BUSY|OOM|MISCONF|NOREPLICAS"
        + @"|MOVED|ASK|NOSCRIPT|hashslot|replica)\b")]
    private static partial Regex PassingFault();

    [GeneratedRegex("NOAUTH|WRONGPASS|without any password")]
    private static partial Regex LoginFault();
}

internal sealed class CrawlGoneException(string address) : SeineException(
    $"The crawl is no longer on Redis at {address}: it was deleted, or Redis lost its data. "
    + "The workers' folders are intact, and RedisCrawl.RepairAsync rebuilds the crawl from them.");
