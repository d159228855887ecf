using System.Collections.Concurrent;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Steering;
using RedisValue = StackExchange.Redis.RedisValue;

namespace Seine.Redis.Workers;

/// <summary>A shared crawl's commands. Seeds travel this way too, so that every worker has the same scope.</summary>
/// <param name="trustFor">How long an answer that held no new command is given again, unless a wake-up comes.</param>
internal sealed class RedisCommandLog(CrawlStore store, TimeSpan trustFor = default) : ICommandLog
{
    private readonly ConcurrentQueue<ControlCommand> unposted = [];
    private (CommandBatch Batch, TimeSpan Until)? last;
    private volatile bool isStale;
    private int startsOver;

    public string PositionKey => $"orders {store.Id}";

    /// <summary>The position of the latest command that was read or posted here.</summary>
    public long Seen { get; private set; }

    public void Invalidate() => isStale = true;

    /// <summary>Redis has lost some commands, and others may have taken their positions.</summary>
    public void ReadAgain() => Volatile.Write(ref startsOver, 1);

    /// <summary>Keeps a command for the next <see cref="FlushAsync"/>.</summary>
    public void Defer(ControlCommand command) => unposted.Enqueue(command);

    public Task FlushAsync() => unposted.IsEmpty ? Task.CompletedTask : PostAsync([.. TakeUnposted()]).AsTask();

    public async ValueTask PostAsync(IReadOnlyList<ControlCommand> commands)
    {
        var positions = await store.Crawl
            .CallEachAsync("post", commands.Select(command => new RedisValue[] { command.ToString() }))
            .ConfigureAwait(false);
        Seen = positions.Select(position => (long)position).Append(Seen).Max();
        Invalidate();
    }

    public async ValueTask<bool> SetAsync(string standing, bool holds) =>
        (bool)await store.Crawl.CallAsync("set", standing, holds).ConfigureAwait(false);

    public async ValueTask<CommandBatch> ReadAsync(long after, int most)
    {
        if (Interlocked.Exchange(ref startsOver, 0) == 1)
        {
            (after, isStale) = (0, true);
        }

        if (!isStale && last is ({ Commands: [] } same, var until) && same.Position == after && until > Shard.Now)
        {
            return same;
        }

        isStale = false;
        var reply = await store.Crawl.CallAsync("read", after, most).ConfigureAwait(false);
        if ((long)reply[2] < after)
        {
            // A failover has lost some. Commands are safe to apply twice.
            return await ReadAsync(0, most).ConfigureAwait(false);
        }

        var commands = Array.ConvertAll((string[])reply[1]!, ControlCommand.Parse);
        last = (new CommandBatch((string[])reply[0]!, commands, after + commands.Length), Shard.Now + trustFor);
        Seen = Math.Max(Seen, after + commands.Length);
        return last.Value.Batch;
    }

    private IEnumerable<ControlCommand> TakeUnposted()
    {
        while (unposted.TryDequeue(out var command))
        {
            yield return command;
        }
    }
}
