using Seine.Storage;

namespace Seine.Frontier;

/// <summary>
/// The heap of hosts. A host's <c>ready</c> equals its ready URLs, and its <c>busy</c> the leases that hold it.
/// </summary>
internal sealed class SqliteHosts(Database database)
{
    /// <summary>So a host with nothing but the least promising URLs waits at most this much longer than its turn.</summary>
    private static readonly TimeSpan LongestHeadStart = TimeSpan.FromMinutes(1);

    private readonly RecentCache<string, long> ids = new(8_192);

    public long IdOf(string name, DateTimeOffset now)
    {
        if (!ids.TryGet(name, out var id))
        {
            id = database.Number("SELECT id FROM hosts WHERE name = ?1", name) ?? Insert(name, now);
            ids.Set(name, id);
        }

        return id;
    }

    /// <summary>
    /// The host that has work and a connection to spare and is due first, now or later, unless a favoured one passes it.
    /// </summary>
    public (long Id, DateTimeOffset Due, int Strikes)? Next(DateTimeOffset now)
    {
        const string Able = "SELECT id, due, strikes FROM hosts WHERE ready > 0 AND busy < connections AND set_aside IS NULL";
        static (long Id, DateTimeOffset Due, int)? Read(Row row) => (row.Long(0), row.Time(1), row.Int(2));

        var first = database.First(Able + " ORDER BY due LIMIT 1", Read);
        return !(first?.Due <= now) ? first : database.First(
            Able + " AND head_start > 0 AND due - head_start < ?1 AND +due <= ?2 ORDER BY due - head_start LIMIT 1",
            Read, first?.Due, now) ?? first;
    }

    /// <summary>Notes a change in a host's queue, and gives it the head start that its best URL earns.</summary>
    public void Update(long id, long readyChange) => database.Execute(
        """
        UPDATE hosts SET ready = ready + ?2, head_start = coalesce((
          SELECT CAST(?3 * min(1, max(0, 1 + priority)) AS INTEGER) FROM frontier WHERE host_id = ?1 AND state = 0
          ORDER BY priority DESC LIMIT 1), 0)
        WHERE id = ?1
        """,
        id, readyChange, LongestHeadStart);

    /// <summary>Takes a connection for one of the host's ready URLs, and sends the host behind the others that are due.</summary>
    public void Take(long id, DateTimeOffset now) =>
        database.Execute("UPDATE hosts SET busy = busy + 1, due = ?2 + spacing WHERE id = ?1", id, now);

    public void Free(long id, HostPace pace, DateTimeOffset now) => database.Execute(
        """
        UPDATE hosts SET busy = busy - 1, due = max(due, ?2), spacing = ?3, connections = ?4,
          strikes = coalesce(strikes + ?5, 0), set_aside = coalesce(?6, set_aside)
        WHERE id = ?1
        """,
        id, now + pace.Wait, pace.Spacing, pace.Connections, pace.Strikes, pace.SetAside);

    /// <summary>Frees a host that got no request. Unless another has been made since, it need not wait out its spacing.</summary>
    public void FreeUnused(long id, DateTimeOffset leasedAt) => database.Execute(
        "UPDATE hosts SET busy = busy - 1, due = iif(due = ?2 + spacing, ?2, due) WHERE id = ?1", id, leasedAt);

    /// <summary>Frees a host whose worker is gone, and whose response may have ended just now.</summary>
    public void FreeLost(long id, DateTimeOffset now) =>
        database.Execute("UPDATE hosts SET busy = busy - 1, due = max(due, ?2 + spacing) WHERE id = ?1", id, now);

    /// <summary>
    /// A new process knows nothing of the last one's final requests or its settings, so each host starts gently.
    /// </summary>
    public void Restart(DateTimeOffset now, TimeSpan? rest)
    {
        database.Execute("UPDATE hosts SET busy = 0, connections = 1 WHERE busy > 0 OR connections > 1");
        if (rest is { } least)
        {
            database.Execute(
                "UPDATE hosts SET due = max(due, ?1 + max(spacing, ?2)) WHERE ready > 0 AND (spacing > 0 OR ?2 > 0)", now, least);
        }
    }

    public void Restore(DateTimeOffset dueBy) =>
        database.Execute("UPDATE hosts SET set_aside = NULL, strikes = 0 WHERE set_aside IS NOT NULL AND due <= ?1", dueBy);

    private long Insert(string name, DateTimeOffset now)
    {
        database.Execute("INSERT INTO hosts(name, due) VALUES (?1, ?2)", name, now);
        return database.LastInsertedId;
    }
}
