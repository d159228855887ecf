using Seine.Storage;
using Seine.Urls;

namespace Seine.Frontier;

/// <summary>
/// The frontier of a crawl that runs in one process. It writes inside whatever transaction its database has open. Leases
/// live in memory, since none can outlast the process: opening the frontier puts what was leased back in its queue.
/// </summary>
internal sealed class SqliteFrontier : IFrontier
{
    private readonly Database database;
    private readonly UrlIds urls;
    private readonly TimeProvider time;
    private readonly SqliteHosts hosts;
    private readonly SqliteQueues queues;
    private readonly Dictionary<long, Held> leases = [];
    private DateTimeOffset firstExpiry = DateTimeOffset.MaxValue;
    private long lastToken;

    /// <param name="restAfterCrash">
    /// How long every host rests first, where the last run may have made requests that it did not save.
    /// </param>
    public SqliteFrontier(Database database, UrlIds urls, TimeSpan leaseTime, TimeProvider time, TimeSpan? restAfterCrash = null)
    {
        (this.database, this.urls, this.time, LeaseTime) = (database, urls, time, leaseTime);
        hosts = new SqliteHosts(database);
        queues = new SqliteQueues(database, urls, hosts);
        Tokens = new SqliteBudgetTokens(database);
        queues.Requeue(UrlState.Leased);
        hosts.Restart(time.GetUtcNow(), restAfterCrash);
    }

    public bool CommitsWithCatalog => true;

    public TimeSpan LeaseTime { get; }

    public IBudgetTokens Tokens { get; }

    public ValueTask<Admission[]> AddAsync(IReadOnlyList<Candidate> candidates) =>
        Atomically(now => candidates.Select(candidate => queues.Add(candidate, now)).ToArray());

    public ValueTask ScheduleAsync(IReadOnlyList<Candidate> candidates) => ForEach(candidates, queues.Schedule);

    public ValueTask ReviseAsync(IReadOnlyList<Candidate> candidates) =>
        ForEach(candidates, (candidate, _) => queues.Revise(candidate));

    public ValueTask<bool> RemoveAsync(WebUrl url) => Atomically(now =>
    {
        if (urls.Find(url.Href) is not { } id || queues.Find(id) is not { } known)
        {
            return false;
        }

        leases.Where(lease => lease.Value.UrlId == id).ToList().ForEach(lease => Lose(lease.Key, now));
        queues.Remove(known);
        return true;
    });

    public ValueTask<LeaseBatch> LeaseAsync(int most) => Atomically(now =>
    {
        ExpireLeases(now);
        var nextDelayed = queues.Wake(now);
        queues.Flush();
        List<Lease> taken = [];
        var next = hosts.Next(now);
        for (; taken.Count < most && next is { } host && host.Due <= now; next = hosts.Next(now))
        {
            var (id, candidate, attempts) = queues.TakeBest(host.Id);
            hosts.Take(host.Id, now);
            queues.Flush();
            leases[++lastToken] = new Held(id, host.Id, now) { Expiry = now + LeaseTime };
            firstExpiry = leases.Count == 1 ? now + LeaseTime : firstExpiry;
            taken.Add(new Lease(candidate, lastToken, attempts, host.Strikes));
        }

        var due = new[] { next?.Due, nextDelayed, leases.Count > 0 ? firstExpiry : null }.Min();
        return new LeaseBatch(taken, due < now ? TimeSpan.Zero : due - now);
    });

    public ValueTask RenewAsync(IReadOnlyCollection<Lease> leases) =>
        ForEach(leases, (lease, now) => this.leases.GetValueOrDefault(lease.Token)?.Expiry = now + LeaseTime);

    public ValueTask FreeHostAsync(Lease lease, HostPace pace)
    {
        lock (database.Gate)
        {
            if (leases.GetValueOrDefault(lease.Token) is { HoldsHost: true } held)
            {
                held.HoldsHost = false;
                hosts.Free(held.HostId, pace, time.GetUtcNow());
            }
        }

        return default;
    }

    public ValueTask<LeaseReceipt[]> SettleAsync(IReadOnlyList<LeaseOutcome> settlements) =>
        Atomically(now => settlements.Select(settlement => Settle(settlement, now)).ToArray());

    public ValueTask<long> RequeueParkedAsync() => Atomically(_ =>
    {
        database.Execute("DELETE FROM robots WHERE cause IS NOT NULL");
        return queues.Requeue(UrlState.Parked);
    });

    public ValueTask RestoreHostsAsync(TimeSpan dueWithin) => ForEach([dueWithin], (within, now) => hosts.Restore(now + within));

    public ValueTask<FrontierCounts> CountAsync() => Atomically(_ => queues.Counts);

    public ValueTask<RobotsCopy?> FindRobotsAsync(string origin) => Atomically(_ => database.First(
        "SELECT body, until, next_url, redirects, failures, cause, detail FROM robots WHERE origin = ?1",
        row => new RobotsCopy(row.IsNull(0) ? null : row.Bytes(0).ToArray(), row.Time(1))
        {
            NextUrl = row.TextOrNull(2),
            Redirects = row.Int(3),
            Failures = row.Int(4),
            Cause = row.TextOrNull(5),
            Detail = row.TextOrNull(6),
        },
        origin));

    public ValueTask SaveRobotsAsync(string origin, RobotsCopy copy) => ForEach([copy], (_, _) => database.Execute(
        "INSERT OR REPLACE INTO robots VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
        origin, copy.Until, copy.NextUrl, copy.Redirects, copy.Failures, copy.Cause, copy.Detail, copy.Body));

    public ValueTask DisposeAsync() => default;

    private LeaseReceipt Settle(LeaseOutcome settlement, DateTimeOffset now)
    {
        if (!leases.Remove(settlement.Lease.Token, out var held) || queues.Find(held.UrlId) is not { } url)
        {
            return new LeaseReceipt(Accepted: false);
        }

        if (held.HoldsHost)
        {
            hosts.FreeUnused(held.HostId, held.Since);
        }

        var due = settlement.State == UrlState.Delayed ? now + settlement.Delay : (DateTimeOffset?)null;
        queues.Move(url, settlement.State, due, settlement.Attempted, settlement.Reason);
        var wasOvertaken = settlement.State == UrlState.Done && url.Depth < settlement.Lease.Candidate.Depth;
        return new LeaseReceipt(Accepted: true, wasOvertaken ? queues.Describe(url.Id) : null);
    }

    private void ExpireLeases(DateTimeOffset now)
    {
        if (now < firstExpiry)
        {
            return;
        }

        foreach (var (token, held) in leases.Where(lease => lease.Value.Expiry <= now).ToList())
        {
            Lose(token, now);
            if (queues.Find(held.UrlId) is { } url)
            {
                queues.Move(url, UrlState.Ready);
            }
        }

        firstExpiry = leases.Count > 0 ? leases.Values.Min(held => held.Expiry) : DateTimeOffset.MaxValue;
    }

    private void Lose(long token, DateTimeOffset now)
    {
        if (leases.Remove(token, out var held) && held.HoldsHost)
        {
            hosts.FreeLost(held.HostId, now);
        }
    }

    private ValueTask<T> Atomically<T>(Func<DateTimeOffset, T> change)
    {
        lock (database.Gate)
        {
            var result = change(time.GetUtcNow());
            queues.Flush();
            return new(result);
        }
    }

    private ValueTask ForEach<T>(IEnumerable<T> items, Action<T, DateTimeOffset> change)
    {
        lock (database.Gate)
        {
            var now = time.GetUtcNow();
            foreach (var item in items)
            {
                change(item, now);
            }

            queues.Flush();
            return default;
        }
    }

    private sealed record Held(long UrlId, long HostId, DateTimeOffset Since)
    {
        public DateTimeOffset Expiry { get; set; }

        public bool HoldsHost { get; set; } = true;
    }
}
