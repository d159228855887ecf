using Seine.Frontier;
using Seine.Redis.Wire;
using Seine.Units;
using StackExchange.Redis;

namespace Seine.Redis.Frontier;

/// <summary>
/// Decides which shards to ask for leases, and asks none that is known to have nothing due. Each shard is home to one of the
/// running workers, which asks it at once; the others come a little later for what is left. So hosts tend to stay with one worker
/// and its warm connections, the load spreads, and a shard whose worker is busy or dead is served all the same.
/// </summary>
internal sealed class ShardPoller(Shard[] shards, TimeSpan leaseTime)
{
    private readonly TimeSpan nonHomeDelay = Durations.Longer(
        TimeSpan.FromMilliseconds(50), TimeSpan.FromMilliseconds(2 * shards.Length));

    /// <summary>This worker's place among those that run.</summary>
    public WorkerPosition WorkerPosition { get; set; } = new(0, 1);

    /// <summary>A wake-up can be lost, so every shard is asked this often.</summary>
    public TimeSpan LongestSilence { get; set; } = TimeSpan.FromSeconds(5);

    public bool SeemsFinished => Array.TrueForAll(shards, shard => shard.DueAt is null);

    public TimeSpan NextAsk => Durations.Longer(TimeSpan.Zero, shards.Min(AskAt) - Shard.Now);

    public async Task<List<Lease>> LeaseAsync(int most)
    {
        List<Lease> leases = [];
        var now = Shard.Now;
        var due = shards.Where(shard => AskAt(shard) <= now).OrderBy(TurnOf).ToList();
        var freeing = shards.Where(shard => shard.Batcher.HasDeferred).Except(due.Take(most));
        var freed = Task.WhenAll(freeing.Select(shard => shard.Batcher.CallAsync("look")));
        while (leases.Count < most && due.Count > 0)
        {
            var (room, asked) = (most - leases.Count, due[..Math.Min(due.Count, most - leases.Count)]);
            var replies = await Task.WhenAll(asked.Select((shard, i) => AskAsync(shard, (room + i) / asked.Count)));
            leases.AddRange(replies.SelectMany(reply => reply));
            due = [.. due.Skip(asked.Count), .. asked.Where(shard => shard.HadMore && shard.DueAt <= Shard.Now)];
        }

        await freed;
        return leases;
    }

    /// <summary>
    /// Work moves between shards, so each may be empty when it is asked while the crawl never is. Two rounds with no change
    /// between them show that all were empty at once.
    /// </summary>
    public async Task<bool> IsFinishedAsync(Func<Task<bool>> isAnyWorkerBusy)
    {
        if (await isAnyWorkerBusy())
        {
            return false;
        }

        var work = await LookAsync();
        return SeemsFinished && !await isAnyWorkerBusy() && work == await LookAsync() && SeemsFinished;
    }

    /// <summary>Brings the state of every shard up to date, and returns how much they have done.</summary>
    private async Task<long> LookAsync()
    {
        Array.ForEach(shards, shard => shard.ForgetWakeups());
        await Task.WhenAll(shards.Select(shard => shard.Batcher.CallAsync("look"))).ConfigureAwait(false);
        return shards.Sum(shard => shard.State!.Work);
    }

    private bool IsHome(Shard shard) => WorkerPosition is var (place, workers) && shard.Number % workers == place;

    /// <summary>A busy worker still takes the longest due first, or the hosts of a crowded home would fall behind.</summary>
    private double TurnOf(Shard shard) => (shard.State?.Turn ?? 0) + (IsHome(shard) ? 0 : nonHomeDelay.TotalMicroseconds);

    private TimeSpan AskAt(Shard shard)
    {
        var latest = (shard.State?.ReceivedAt ?? TimeSpan.Zero) + LongestSilence;
        return shard.DueAt is { } due
            ? Durations.Shorter(latest, IsHome(shard) || shard.HadMore ? due : due + nonHomeDelay)
            : latest;
    }

    private async Task<Lease[]> AskAsync(Shard shard, int most)
    {
        shard.ForgetWakeups();
        var leases = (RedisResult[])(await shard.Batcher.CallAsync("lease", most, ScriptBatching.Microseconds(leaseTime)))!;
        shard.HadMore = leases.Length == most && shard.DueAt <= Shard.Now;
        return Array.ConvertAll(leases, lease => UrlCodec.ReadLease((byte[])lease!, shard.TokenFrom));
    }
}

internal sealed record WorkerPosition(int Place, int Workers);
