using System.Runtime.InteropServices;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Frontier;

/// <summary>The URLs and their states. Every change of state goes through here, which keeps the counts true.</summary>
internal sealed class SqliteQueues(Database database, UrlIds urls, SqliteHosts hosts)
{
    private const string CandidateColumns = """
        SELECT u.url, f.depth, r.url, f.role, f.priority, f.redirects, f.guessed_scheme, f.attempts, f.url_id
        FROM frontier f JOIN urls u ON u.id = f.url_id LEFT JOIN urls r ON r.id = f.referrer_id
        """;

    private readonly Dictionary<long, long> readyChanges = [];

    public FrontierCounts Counts { get; private set; } = FrontierTables.Count(database);

    public QueuedUrl? Find(long id) => database.First<QueuedUrl?>(
        "SELECT url_id, host_id, state, depth FROM frontier WHERE url_id = ?1", row => ReadQueued(row), id);

    public Admission Add(Candidate candidate, DateTimeOffset now)
    {
        var id = urls.Intern(candidate.Url.Href);
        if (Find(id) is not { } known)
        {
            Put(id, candidate, now);
            return Admission.New;
        }

        if (candidate.Depth >= known.Depth)
        {
            return Admission.Known;
        }

        database.Execute(
            "UPDATE frontier SET depth = ?2, referrer_id = ?3, priority = max(priority, ?4), role = ?5 WHERE url_id = ?1",
            id, candidate.Depth, urls.InternOrNull(candidate.Referrer), candidate.Priority, (int)candidate.Role);
        return known.State == UrlState.Done ? Admission.Shortcut : Admission.Known;
    }

    public void Schedule(Candidate candidate, DateTimeOffset now)
    {
        var id = urls.Intern(candidate.Url.Href);
        var known = Find(id);
        if (known?.State == UrlState.Leased)
        {
            return;
        }

        if (known is { } old)
        {
            Remove(old);
        }

        Put(id, candidate, now);
    }

    public void Revise(Candidate candidate)
    {
        if (urls.Find(candidate.Url.Href) is { } id && Find(id) is { State: UrlState.Ready or UrlState.Delayed } waiting)
        {
            database.Execute("UPDATE frontier SET priority = ?2 WHERE url_id = ?1", id, candidate.Priority);
            Count(waiting.HostId, waiting.State, 0);
        }
    }

    public void Remove(QueuedUrl url)
    {
        database.Execute("DELETE FROM frontier WHERE url_id = ?1", url.Id);
        Count(url.HostId, url.State, -1);
    }

    /// <summary>Marks a host's best URL as leased.</summary>
    public (long Id, Candidate Candidate, int Attempts) TakeBest(long hostId)
    {
        var best = database.All(
            CandidateColumns + " WHERE f.host_id = ?1 AND f.state = 0 ORDER BY f.priority DESC, f.url_id LIMIT 1",
            row => (Id: row.Long(8), ReadCandidate(row), row.Int(7)), hostId)[0];
        database.Execute("UPDATE frontier SET state = 2 WHERE url_id = ?1", best.Id);
        Count(hostId, UrlState.Ready, -1);
        Count(hostId, UrlState.Leased, +1);
        return best;
    }

    public Candidate? Describe(long id) => database.First(CandidateColumns + " WHERE f.url_id = ?1", ReadCandidate, id);

    public void Move(QueuedUrl url, UrlState state, DateTimeOffset? due = null, bool attempted = false, string? reason = null)
    {
        database.Execute(
            """
            UPDATE frontier SET state = ?2, due = ?3, attempts = attempts + ?4, reason = iif(?4 OR ?2 = 3, ?5, reason)
            WHERE url_id = ?1
            """,
            url.Id, (int)state, due, attempted, reason);
        Count(url.HostId, url.State, -1);
        Count(url.HostId, state, +1);
    }

    /// <summary>Makes the delayed URLs that are due ready, and returns when the next one is due.</summary>
    public DateTimeOffset? Wake(DateTimeOffset now)
    {
        while (true)
        {
            var next = database.First<(QueuedUrl Url, DateTimeOffset Due)?>(
                "SELECT url_id, host_id, state, depth, due FROM frontier WHERE state = 1 ORDER BY due LIMIT 1",
                row => (ReadQueued(row), row.Time(4)));
            if (next is not { } delayed || delayed.Due > now)
            {
                return next?.Due;
            }

            Move(delayed.Url, UrlState.Ready);
        }
    }

    /// <summary>Makes every URL in a state ready, and returns how many they were.</summary>
    public long Requeue(UrlState state)
    {
        // The state is spelt out so that its partial index serves.
        var where = $"WHERE state = {(int)state}";
        database.Execute(
            $"""
            UPDATE hosts SET ready = ready + n FROM (SELECT host_id, count(*) n FROM frontier {where} GROUP BY +host_id)
            WHERE id = host_id
            """);
        var count = database.Execute($"UPDATE frontier SET state = 0, attempts = iif(state = 4, 0, attempts) {where}");
        Counts = count > 0 ? FrontierTables.Count(database) : Counts;
        return count;
    }

    /// <summary>Writes the hosts' counts of ready URLs, once for a whole batch of changes.</summary>
    public void Flush()
    {
        foreach (var (hostId, change) in readyChanges)
        {
            hosts.Update(hostId, change);
        }

        readyChanges.Clear();
    }

    private void Put(long id, Candidate candidate, DateTimeOffset now)
    {
        var hostId = hosts.IdOf(candidate.Host, now);
        var state = candidate.Delay > TimeSpan.Zero ? UrlState.Delayed : UrlState.Ready;
        database.Execute(
            """
            INSERT INTO frontier(url_id, host_id, state, due, priority, depth, referrer_id, role, redirects, guessed_scheme)
            VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)
            """,
            id, hostId, (int)state, state == UrlState.Delayed ? now + candidate.Delay : SqlValue.Null, candidate.Priority,
            candidate.Depth, urls.InternOrNull(candidate.Referrer), (int)candidate.Role, candidate.Redirects,
            candidate.Flags);
        Count(hostId, state, +1);
    }

    private void Count(long hostId, UrlState state, int change)
    {
        if (state == UrlState.Ready)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(readyChanges, hostId, out _) += change;
        }

        Counts = state switch
        {
            UrlState.Ready or UrlState.Delayed => Counts with { Queued = Counts.Queued + change },
            UrlState.Leased => Counts with { Leased = Counts.Leased + change },
            UrlState.Parked => Counts with { Parked = Counts.Parked + change },
            _ => Counts,
        };
    }

    private static QueuedUrl ReadQueued(Row row) => new(row.Long(0), row.Long(1), (UrlState)row.Int(2), row.Int(3));

    private static Candidate ReadCandidate(Row row) => new(WebUrl.FromHref(row.Text(0)), row.Int(1))
    {
        Referrer = row.TextOrNull(2),
        Role = (UrlRole)row.Int(3),
        Priority = row.Double(4),
        Redirects = row.Int(5),
        Flags = row.Int(6),
    };
}

internal readonly record struct QueuedUrl(long Id, long HostId, UrlState State, int Depth);
