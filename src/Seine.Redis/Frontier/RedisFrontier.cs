using System.Collections.Concurrent;
using System.Globalization;
using Seine.Frontier;
using Seine.Redis.Wire;
using Seine.Urls;
using StackExchange.Redis;
using static Seine.Redis.Wire.ScriptBatching;

namespace Seine.Redis.Frontier;

/// <summary>
/// The frontier that workers share. A host belongs to one shard, with all its URLs, so one script decides each thing atomically.
/// Nothing spans shards: a page's links are added before it is acknowledged, so a crash between the two repeats work.
/// </summary>
internal sealed class RedisFrontier : IFrontier
{
    private const int Skipped = 6;

    private static readonly TimeSpan BusyWorkerWait = TimeSpan.FromMilliseconds(100);

    private readonly CrawlStore store;
    private readonly RedisBudgetTokens tokens;
    private readonly ConcurrentDictionary<long, TimeSpan> sureUntil = [];

    public RedisFrontier(CrawlStore store, TimeSpan leaseTime, string worker = "-")
    {
        (this.store, LeaseTime) = (store, leaseTime);
        Shards =
            [.. Enumerable.Range(0, store.Keys.Shards)
                .Select(number => new Shard(store, number, worker, () => CommandSync?.CommandsSeen ?? 0))];
        Poller = new ShardPoller(Shards, leaseTime);
        tokens = new RedisBudgetTokens(store, leaseTime);
    }

    public bool CommitsWithCatalog => false;

    public TimeSpan LeaseTime { get; }

    public IBudgetTokens Tokens => tokens;

    public Shard[] Shards { get; }

    public ShardPoller Poller { get; }

    public ICommandSync? CommandSync { get; init; }

    public async ValueTask<Admission[]> AddAsync(IReadOnlyList<Candidate> candidates) =>
        Array.ConvertAll(
            await OfferAsync("add", candidates, c => [KeyOf(c.Url), UrlCodec.OfferOf(c)]), result => (Admission)(int)result);

    public async ValueTask ScheduleAsync(IReadOnlyList<Candidate> candidates) =>
        await OfferAsync("schedule", candidates, c => [KeyOf(c.Url), UrlCodec.OfferOf(c), c.IsSecondLook]);

    public async ValueTask ReviseAsync(IReadOnlyList<Candidate> candidates) =>
        await OfferAsync("revise", candidates, c => [KeyOf(c.Url), UrlCodec.RankOf(c.Priority)]);

    /// <summary>Notes pages that a folder holds, and returns those that Redis had not marked yet.</summary>
    public async Task<List<Candidate>> MarkDoneAsync(IReadOnlyList<Candidate> pages, bool onlyIfUnknown)
    {
        var isNew = await OfferAsync("markDone", pages, c => [KeyOf(c.Url), c.Depth, onlyIfUnknown]);
        return [.. pages.Where((_, i) => (bool)isNew[i])];
    }

    public async ValueTask<bool> RemoveAsync(WebUrl url) => !(await ShardOf(url).Batcher.CallAsync("remove", KeyOf(url))).IsNull;

    public async ValueTask<LeaseBatch> LeaseAsync(int most)
    {
        var asked = Shard.Now;
        var leases = await Poller.LeaseAsync(most);
        leases.ForEach(lease => sureUntil[lease.Token] = asked + LeaseTime);
        if (leases.Count > 0 && CommandSync is not null)
        {
            await CommandSync.CatchUpAsync(Shards.Max(shard => shard.State?.CommandsSeen ?? 0));
        }

        if (!Poller.SeemsFinished)
        {
            return new LeaseBatch(leases, Poller.NextAsk);
        }

        var isFinished = await Poller.IsFinishedAsync(() => CommandSync?.IsAnyWorkerBusyAsync() ?? Task.FromResult(false));
        return new LeaseBatch(leases, isFinished ? null : Poller.SeemsFinished ? BusyWorkerWait : Poller.NextAsk);
    }

    public bool Holds(Lease lease) => sureUntil.GetValueOrDefault(lease.Token) > Shard.Now;

    public async ValueTask RenewAsync(IReadOnlyCollection<Lease> leases)
    {
        var asked = Shard.Now;
        var renewed = await ScatterAsync("renew", [.. leases], BatcherOf, lease => [.. Naming(lease), Microseconds(LeaseTime)]);
        List<Lease> alive = [.. leases.Where((_, i) => (bool)renewed[i])];
        await tokens.RenewAsync(alive);
        alive.ForEach(lease => sureUntil[lease.Token] = asked + LeaseTime);
    }

    public ValueTask FreeHostAsync(Lease lease, HostPace pace)
    {
        var shard = ShardOf(lease.Candidate.Url);
        shard.Batcher.Defer(
            "free",
            [
                .. Naming(lease), Microseconds(pace.Wait), Microseconds(pace.Spacing), pace.Connections,
                pace.Strikes?.ToString(CultureInfo.InvariantCulture) ?? "", pace.SetAside ?? "",
            ]);
        if (pace.Wait <= TimeSpan.Zero)
        {
            shard.Wake(TimeSpan.Zero);
        }

        return default;
    }

    public async ValueTask<LeaseReceipt[]> SettleAsync(IReadOnlyList<LeaseOutcome> settlements)
    {
        await (CommandSync?.PublishAsync() ?? Task.CompletedTask);
        var results = await ScatterAsync("settle", settlements, settlement => BatcherOf(settlement.Lease), settlement =>
        [
            .. Naming(settlement.Lease), settlement.Lease.Candidate.Depth, settlement.IsSkip ? Skipped : (int)settlement.State,
            Microseconds(settlement.Delay), settlement.Attempted, Shortened(settlement.Reason ?? ""),
        ]);
        foreach (var settlement in settlements)
        {
            sureUntil.TryRemove(settlement.Lease.Token, out _);
        }

        return Array.ConvertAll(results, result => new LeaseReceipt(
            Accepted: !result.IsNull,
            result is { IsNull: false, Resp2Type: ResultType.BulkString } ? UrlCodec.ReadCandidate((byte[])result!) : null));
    }

    public async ValueTask<long> RequeueParkedAsync()
    {
        await SharedRobots.ForgetFailuresAsync(store).ConfigureAwait(false);
        return (await Task.WhenAll(Shards.Select(async shard =>
        {
            long requeued = 0;
            for (var hasMore = true; hasMore;)
            {
                var reply = await shard.Batcher.CallAsync("requeueParked").ConfigureAwait(false);
                (requeued, hasMore) = (requeued + (long)reply[0], (bool)reply[1]);
            }

            return requeued;
        })).ConfigureAwait(false)).Sum();
    }

    public ValueTask RestoreHostsAsync(TimeSpan dueWithin) => new(Task.WhenAll(Shards.Select(async shard =>
    {
        RedisValue cursor = 0;
        do
        {
            cursor = (RedisValue)await shard.Batcher.CallAsync("restoreHosts", cursor, Microseconds(dueWithin))
                .ConfigureAwait(false);
        }
        while (cursor != 0);
    })));

    /// <summary>As of each shard's last reply, which takes in all that this worker has done.</summary>
    public async ValueTask<FrontierCounts> CountAsync()
    {
        await Task.WhenAll(Shards.Where(shard => shard.State is null).Select(shard => shard.Batcher.CallAsync("look")))
            .ConfigureAwait(false);
        var counts = Array.ConvertAll(Shards, shard => shard.State!.Counts);
        return new(counts.Sum(count => count.Queued), counts.Sum(count => count.Leased), counts.Sum(count => count.Parked));
    }

    public ValueTask<RobotsCopy?> FindRobotsAsync(string origin) => new(SharedRobots.FindAsync(store, origin));

    public ValueTask SaveRobotsAsync(string origin, RobotsCopy copy) => new(SharedRobots.SaveAsync(store, origin, copy));

    public ValueTask DisposeAsync() => default;

    private static string Shortened(string reason) => reason[..Math.Min(reason.Length, 1_000)];

    private async Task<RedisResult[]> OfferAsync(
        string operation, IReadOnlyList<Candidate> candidates, Func<Candidate, RedisValue[]> call)
    {
        await (CommandSync?.PublishAsync() ?? Task.CompletedTask);
        return await ScatterAsync(operation, candidates, candidate => ShardOf(candidate.Url).Batcher, call);
    }

    private Shard ShardOf(WebUrl url) => Shards[store.Keys.ShardOf(url.Authority)];

    private ScriptBatcher BatcherOf(Lease lease) => ShardOf(lease.Candidate.Url).Batcher;

    private byte[] KeyOf(WebUrl url) => UrlCodec.KeyOf(url.Href, store.Id);

    private RedisValue[] Naming(Lease lease) => [KeyOf(lease.Candidate.Url), Shard.OwnToken(lease)];
}
