using System.Diagnostics.Metrics;
using System.Globalization;
using System.Text.RegularExpressions;
using Seine.Frontier;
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

    /// <summary>How long a call may still take once the caller is to stop. A clean stop needs Redis, if it answers.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private static readonly Meter Meter = new("Seine.Redis");
    private static readonly Counter<long> Calls = Meter.CreateCounter<long>(
        "seine.redis.calls", description: "Calls sent to Redis.");
    private static readonly Counter<long> Retries = Meter.CreateCounter<long>(
        "seine.redis.retries", description: "Calls sent again.");

    private readonly TimeProvider time = TimeProvider.System;
    private readonly TaskCompletionSource closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationToken stop;
    private int isLost;

    private RedisConnection(RedisRoute route, string address, CancellationToken stop) =>
        (Route, Address, this.stop) = (route, address, stop);

    public RedisRoute Route { get; }

    /// <summary>With no secret in it.</summary>
    public string Address { get; }

    /// <summary>An outage is waited out, however long it lasts, until the caller is to stop.</summary>
    public bool WaitsThroughOutages { get; set; }

    /// <summary>Only a worker has one.</summary>
    public WriteJournal? Journal { get; set; }

    public IServer[] Masters =>
        Array.FindAll(Route.Current.GetServers(), server => server is { IsConnected: true, IsReplica: false });

    /// <param name="stop">Once it is cancelled, the first call that Redis leaves unanswered ends all calls.</param>
    public static async Task<RedisConnection> ConnectAsync(
        SharingOptions options, Action<string>? onNotice = null, CancellationToken stop = default)
    {
        var link = new RedisConnection(new RedisRoute(options) { OnNotice = onNotice }, options.Redis!, stop);
        try
        {
            await link.UnlessStoppedAsync(link.Route.OpenAsync()).ConfigureAwait(false);
            return link;
        }
        catch
        {
            await link.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public Task<RedisResult> RunAsync(Script script, RedisKey[] keys, RedisValue[] arguments) =>
        RunAsync(redis => script.RunAsync(redis, keys, arguments));

    public async Task<T> RunAsync<T>(Func<IDatabase, Task<T>> call)
    {
        var sending = closed.Task.IsCompleted ? throw Unreachable() : SendAsync(call);
        await UnlessStoppedAsync(sending).ConfigureAwait(false);
        return await sending.ConfigureAwait(false);
    }

    public ValueTask DisposeAsync()
    {
        closed.TrySetResult();
        return Route.DisposeAsync();
    }

    private async Task UnlessStoppedAsync(Task work)
    {
        await work.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!work.IsCompleted && await Task.WhenAny(work, closed.Task, Task.Delay(Grace)).ConfigureAwait(false) != work)
        {
            closed.TrySetResult();
            throw Unreachable();
        }

        await work.ConfigureAwait(false);
    }

    private async Task<T> SendAsync<T>(Func<IDatabase, Task<T>> call)
    {
        var started = time.GetTimestamp();
        for (var pause = 10; ; pause = Math.Min(pause * 2, 500))
        {
            var server = Route.Current;
            try
            {
                Calls.Add(1);
                var result = await call(server.GetDatabase()).ConfigureAwait(false);
                NoteAnswer(started);
                return result;
            }
            catch (RedisServerException e) when (Loss().Match(e.Message) is { Success: true } loss)
            {
                NoteAnswer(started);

                // Another server may have what this one lacks.
                await Route.SurveyAsync().ConfigureAwait(false);
                if (Route.Current == server)
                {
                    throw loss.Groups["mark"] is { Success: true } mark
                        ? new ServerBehindException(long.Parse(mark.Value, CultureInfo.InvariantCulture))
                        : new CrawlGoneException(Address);
                }
            }
            catch (Exception e) when (RedisFaults.IsFromRedis(e))
            {
                ReportOrThrow(e, time.GetElapsedTime(started));
            }

            Retries.Add(1);
            await Task.Delay(pause).ConfigureAwait(false);
        }
    }

    private void NoteAnswer(long started)
    {
        if (time.GetElapsedTime(started) > NoticeAfter && Interlocked.Exchange(ref isLost, 0) == 1)
        {
            Route.OnNotice?.Invoke("Redis is back.");
        }
    }

    /// <summary>Throws unless the call is worth sending again.</summary>
    private void ReportOrThrow(Exception error, TimeSpan waited)
    {
        var refusal = error is RedisServerException or RedisCommandException ? error.Message : null;
        if (refusal is not null && !RedisFaults.IsPassing(refusal))
        {
            throw RedisFaults.IsLogin(refusal)
                ? RedisFaults.OfConnecting(Address, usesTls: false, error)
                : new SeineException($"Redis at {Address} refused a command: {refusal}", error);
        }

        var problem = refusal is null ? "cannot be reached" : $"cannot serve ({refusal.Split(" script:")[0]})";
        if (closed.Task.IsCompleted || (!WaitsThroughOutages && waited > DefaultTimeout))
        {
            throw Unreachable(problem);
        }

        if (waited > NoticeAfter && Interlocked.Exchange(ref isLost, 1) == 0)
        {
            Route.OnNotice?.Invoke($"Redis at {Address} {problem}. Waiting for it.");
        }

        Route.Refresh();
    }

    private FrontierLostException Unreachable(string problem = "cannot be reached") =>
        new($"Redis at {Address} {problem}. Run the same command when it is back.");

    [GeneratedRegex(@"\b(GONE|BEHIND (?<mark>[0-9]+))\b")]
    private static partial Regex Loss();
}
