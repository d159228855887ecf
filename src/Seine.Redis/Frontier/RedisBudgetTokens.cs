using System.Collections.Concurrent;
using Seine.Frontier;
using Seine.Redis.Wire;
using static Seine.Redis.Wire.ScriptBatching;

namespace Seine.Redis.Frontier;

/// <summary>Budgets that all workers draw on. A token lapses with its lease, so a dead worker takes none with it.</summary>
internal sealed class RedisBudgetTokens(CrawlStore store, TimeSpan leaseTime) : IBudgetTokens
{
    private const int Granted = 0;
    private const int AllSpent = 2;

    /// <summary>Turns poll for a pool's last tokens. One refusal answers them all for this long.</summary>
    private static readonly TimeSpan RefusalLifetime = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentDictionary<long, TokenPool[]> held = [];
    private Refusal? lastRefusal;

    public async ValueTask<TokenGrant> TakeAsync(Lease lease, IReadOnlyList<TokenPool> pools)
    {
        TokenPool[] limited = [.. pools.Where(pool => pool.Limit is not null)];
        if (limited is [])
        {
            return new TokenGrant();
        }

        if (lastRefusal is var (lacking, until) && until > Shard.Now && limited.Contains(lacking))
        {
            return new TokenGrant(lacking);
        }

        var replies = await ScatterAsync(
            "take", limited, BatcherOf, pool => [pool.Name, lease.Token, pool.Limit!.Value, Microseconds(leaseTime)]);
        var answers = Array.ConvertAll(replies, reply => (int)reply);
        var worst = answers.Max();
        if (worst == Granted)
        {
            held[lease.Token] = limited;
            return new TokenGrant();
        }

        // The pools lie on different shards, so all or none means giving back.
        await ScatterAsync(
            "release", [.. limited.Where((_, i) => answers[i] == Granted)], BatcherOf, pool => [pool.Name, lease.Token, false]);
        var empty = limited[answers.IndexOf(worst)];
        lastRefusal = worst == AllSpent ? null : new Refusal(empty, Shard.Now + RefusalLifetime);
        return new TokenGrant(empty, ForGood: worst == AllSpent);
    }

    public async ValueTask ReleaseAsync(IReadOnlyList<TokenRelease> releases)
    {
        List<(TokenPool Pool, long Holder, bool Spent)> given = [];
        foreach (var release in releases)
        {
            held.TryRemove(release.Lease.Token, out var pools);
            given.AddRange((pools ?? []).Select(pool => (pool, release.Lease.Token, release.Spent)));
        }

        var counted = releases.Where(release => release.Spent).SelectMany(release => release.Pools)
            .Where(pool => pool.Limit is null);
        await Task.WhenAll(
            ScatterAsync("release", given, token => BatcherOf(token.Pool), token => [token.Pool.Name, token.Holder, token.Spent]),
            SpendAsync(counted.Select(pool => pool.Name)));
        lastRefusal = given.Exists(token => token.Pool == lastRefusal?.Pool) ? null : lastRefusal;
    }

    /// <summary>Counts tokens that were never held.</summary>
    public Task SpendAsync(IEnumerable<string> pools) =>
        ScatterAsync("spend", [.. pools.CountBy(name => name)], pool => store.TokensOf(pool.Key), pool => [pool.Key, pool.Value]);

    public Task RenewAsync(IEnumerable<Lease> leases) => ScatterAsync(
        "keep",
        [.. from lease in leases from pool in held.GetValueOrDefault(lease.Token, []) select (Pool: pool, Holder: lease.Token)],
        token => BatcherOf(token.Pool), token => [token.Pool.Name, token.Holder, Microseconds(leaseTime)]);

    private ScriptBatcher BatcherOf(TokenPool pool) => store.TokensOf(pool.Name);

    private sealed record Refusal(TokenPool Pool, TimeSpan Until);
}
