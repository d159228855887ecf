using System.Runtime.InteropServices;
using Seine.Storage;

namespace Seine.Frontier;

/// <summary>
/// Spent tokens are counted in the database. Held ones live in memory, as they die with the only process that has any.
/// </summary>
internal sealed class SqliteBudgetTokens(Database database) : IBudgetTokens
{
    private readonly Dictionary<string, HashSet<long>> holders = [];

    public ValueTask<TokenGrant> TakeAsync(Lease lease, IReadOnlyList<TokenPool> pools)
    {
        if (pools.All(pool => pool.Limit is null))
        {
            return new(new TokenGrant());
        }

        lock (database.Gate)
        {
            var limited = pools.Where(pool => pool.Limit is not null).Select(pool => (Pool: pool, Spent: Spent(pool.Name)))
                .ToList();
            foreach (var (pool, spent) in limited.OrderByDescending(pool => pool.Spent >= pool.Pool.Limit))
            {
                if (spent + (holders.GetValueOrDefault(pool.Name)?.Count ?? 0) >= pool.Limit)
                {
                    return new(new TokenGrant(pool, ForGood: spent >= pool.Limit));
                }
            }

            foreach (var (pool, _) in limited)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(holders, pool.Name, out _) ??= []).Add(lease.Token);
            }

            return new(new TokenGrant());
        }
    }

    public ValueTask ReleaseAsync(IReadOnlyList<TokenRelease> releases)
    {
        Dictionary<string, long> spent = [];
        lock (database.Gate)
        {
            foreach (var release in releases)
            {
                foreach (var pool in release.Pools)
                {
                    if (holders.TryGetValue(pool.Name, out var leases) && leases.Remove(release.Lease.Token) && leases.Count == 0)
                    {
                        holders.Remove(pool.Name);
                    }

                    if (release.Spent)
                    {
                        CollectionsMarshal.GetValueRefOrAddDefault(spent, pool.Name, out _)++;
                    }
                }
            }

            foreach (var (pool, count) in spent)
            {
                Spend(pool, count);
            }
        }

        return default;
    }

    public void Spend(string pool, long count) =>
        database.Execute("INSERT INTO tokens VALUES (?1, ?2) ON CONFLICT DO UPDATE SET spent = spent + ?2", pool, count);

    private long Spent(string pool) => database.Number("SELECT spent FROM tokens WHERE pool = ?1", pool) ?? 0;
}
