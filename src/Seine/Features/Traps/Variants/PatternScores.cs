using Seine.Storage;

namespace Seine.Traps;

/// <summary>What is known of one pattern on one host.</summary>
/// <param name="Score">Rises by one with each page that brings nothing. A page that brings something puts it below zero.</param>
/// <param name="PassedOver">How many URLs it has been the reason to pass over.</param>
/// <param name="Pages">It has been seen to number the pages of a listing.</param>
internal readonly record struct PatternScore(int Score, long PassedOver, bool Pages);

/// <summary>The patterns' scores. They are written with the visits that change them, so a resumed crawl knows as much.</summary>
internal sealed class PatternScores(Database database)
{
    public const string Table = """
        CREATE TABLE url_patterns(
          host TEXT, pattern TEXT, score INTEGER NOT NULL DEFAULT 0, passed_over INTEGER NOT NULL DEFAULT 0,
          pages INTEGER NOT NULL DEFAULT 0, PRIMARY KEY(host, pattern)) WITHOUT ROWID;
        CREATE TABLE reopened_hosts(host TEXT PRIMARY KEY) WITHOUT ROWID;
        """;

    /// <summary>From these scores on, a pattern's URLs are fetched last, and then not at all.</summary>
    public const int Suspect = 3, Barren = 8;

    /// <summary>All the URLs of a host that were put last.</summary>
    public const string AnySuspect = "any suspect part";

    /// <summary>From this score of <see cref="AnySuspect"/> on, suspect patterns get no more trials.</summary>
    public const int AllBarren = 4 * Barren;

    /// <summary>What each useful page earns, and the most that a pattern can save up.</summary>
    private const int Earned = 2, MostSaved = 20;

    private readonly RecentCache<string, bool> hasSuspects = new(Trap.Memory / 5);

    public PatternScore this[string host, string? pattern] => pattern is null ? default : database.First(
        "SELECT score, passed_over, pages FROM url_patterns WHERE host = ?1 AND pattern = ?2",
        row => new PatternScore(row.Int(0), row.Long(1), row.Bool(2)), host, pattern);

    public bool HasSuspects(string host)
    {
        if (!hasSuspects.TryGet(host, out var has))
        {
            has = database.Number(
                "SELECT 1 FROM url_patterns WHERE host = ?1 AND score >= ?2 LIMIT 1", host, Suspect) is not null;
            hasSuspects.Set(host, has);
        }

        return has;
    }

    public void Blame(string host, string pattern)
    {
        database.Execute(
            "INSERT INTO url_patterns(host, pattern, score) VALUES (?1, ?2, 1) ON CONFLICT DO UPDATE SET score = score + 1",
            host, pattern);
        if (this[host, pattern].Score >= Suspect)
        {
            hasSuspects.Set(host, true);
        }
    }

    public void Credit(string host, string pattern)
    {
        if (this[host, pattern] is { Score: > 0, PassedOver: > 0 } or { Score: >= AllBarren })
        {
            database.Execute("INSERT OR IGNORE INTO reopened_hosts VALUES (?1)", host);
        }

        database.Execute(
            """
            INSERT INTO url_patterns(host, pattern, score) VALUES (?1, ?2, -?3)
            ON CONFLICT DO UPDATE SET score = max(min(score, 0) - ?3, -?4) WHERE score > -?4
            """,
            host, pattern, Earned, MostSaved);
    }

    public void MarkAsPaging(string host, string pattern) => database.Execute(
        "INSERT INTO url_patterns(host, pattern, pages) VALUES (?1, ?2, 1) ON CONFLICT DO UPDATE SET pages = 1 WHERE NOT pages",
        host, pattern);

    /// <summary>Counts a URL against a pattern, and returns the count.</summary>
    public long PassOver(string host, string pattern)
    {
        database.Execute("UPDATE url_patterns SET passed_over = passed_over + 1 WHERE host = ?1 AND pattern = ?2", host, pattern);
        return this[host, pattern].PassedOver;
    }

    /// <summary>The hosts on which a pattern has brought something since URLs were passed over for it.</summary>
    public List<string> TakeReopenedHosts()
    {
        var hosts = database.All("SELECT host FROM reopened_hosts", row => row.Text(0));
        hosts.ForEach(host => database.Execute("DELETE FROM reopened_hosts WHERE host = ?1", host));
        return hosts;
    }
}
