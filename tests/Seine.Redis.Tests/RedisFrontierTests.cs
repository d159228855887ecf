using Seine.Frontier;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Sharing;
using Seine.Tests.Frontier;

namespace Seine.Redis.Tests;

public sealed class SingleServerFrontierTests(Servers servers) : RedisFrontierTests
{
    protected override async Task<string> AddressAsync() => (await servers.SingleAsync()).Address;
}

public sealed class ClusterFrontierTests(Servers servers) : RedisFrontierTests
{
    protected override async Task<string> AddressAsync() => (await servers.ClusterAsync()).Address;
}

/// <summary>The contract of every frontier, and what only a shared one must do.</summary>
public abstract class RedisFrontierTests : FrontierContract
{
    private CrawlStore store = null!;

    protected override TimeSpan Tick => TimeSpan.FromMinutes(1);

    [Fact]
    public async Task A_dead_workers_token_comes_back_and_its_late_spending_does_not_count()
    {
        await Frontier.AddAsync([At("a/"), At("b/")]);
        var leases = (await Frontier.LeaseAsync(2)).Leases;
        TokenPool[] pools = [new("pages", 1)];
        var dead = new RedisBudgetTokens(store, Tick);
        Assert.Equal(new TokenGrant(), await dead.TakeAsync(leases[0], pools));
        await PassAsync(Tick * 2);

        Assert.Equal(new TokenGrant(), await Frontier.Tokens.TakeAsync(leases[1], pools));
        await dead.ReleaseAsync([new(leases[0], pools, Spent: true)]);
        Assert.Equal(new TokenGrant(pools[0], ForGood: false), await dead.TakeAsync(leases[0], pools));
    }

    [Fact]
    public async Task A_second_look_queues_a_skipped_url_and_never_a_fetched_one()
    {
        await Frontier.AddAsync([At("a/fetched"), At("b/skipped")]);
        var leases = (await Frontier.LeaseAsync(2)).Leases;
        await Frontier.SettleAsync(
            [.. leases.Select(lease => LeaseOutcome.Done(lease) with { IsSkip = lease.Candidate.Host == "b" })]);

        await Frontier.ScheduleAsync([.. leases.Select(lease => lease.Candidate with { IsSecondLook = true })]);

        Assert.Equal(["b/skipped"], await DrainAsync());
    }

    [Fact]
    public async Task Workers_that_race_get_each_url_once()
    {
        var urls = Enumerable.Range(0, 1_500).Select(i => At($"h{i % 60}/{i}")).ToList();
        var workers = Enumerable.Range(0, 4).Select(_ => new RedisFrontier(store, TimeSpan.FromMinutes(5))).ToList();
        var admissions = await Task.WhenAll(workers.Select(worker => worker.AddAsync(urls).AsTask()));
        Assert.Equal(urls.Count, admissions.Sum(results => results.Count(result => result == Admission.New)));

        var taken = await Task.WhenAll(workers.Select(async worker =>
        {
            List<Lease> all = [];
            worker.Poller.LongestSilence = TimeSpan.Zero;
            while (await worker.LeaseAsync(20) is { NextDue: not null, Leases: var leases })
            {
                all.AddRange(leases);
                await worker.SettleAsync([.. leases.Select(LeaseOutcome.Done)]);
            }

            return all;
        }));

        Assert.Equal(urls.Select(url => url.Url.Href).Order(), taken.SelectMany(all => all)
            .Select(lease => lease.Candidate.Url.Href).Order());
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await store.DeleteAsync();
        await store.Connection.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected abstract Task<string> AddressAsync();

    private protected override async ValueTask<IFrontier> OpenAsync(TimeSpan leaseTime)
    {
        var options = new SharingOptions { Redis = await AddressAsync(), Name = Guid.NewGuid().ToString("N") };
        store = await CrawlStore.FindOrMakeAsync(await RedisConnection.ConnectAsync(options), options, "{}");
        await store.PrepareAsync();
        return new RedisFrontier(store, leaseTime);
    }

    protected override Task PassAsync(TimeSpan time) => Task.WhenAll(((RedisFrontier)Frontier).Shards.Select(async shard =>
    {
        await store.Connection.RunAsync(
            redis => redis.HashIncrementAsync(store.Keys.All(shard.Number)[0], "ahead", ScriptBatching.Microseconds(time)));
        shard.Wake(TimeSpan.Zero);
    }));
}
