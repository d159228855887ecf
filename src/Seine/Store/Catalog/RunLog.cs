using Seine.Storage;

namespace Seine.Catalog;

/// <summary>This run's row in the catalog. A run that was killed has no ending.</summary>
internal sealed class RunLog
{
    private readonly Database database;
    private readonly TimeProvider time;

    public RunLog(Database database, TimeProvider time)
    {
        (this.database, this.time) = (database, time);
        Previous = Last(database);
        database.Execute("INSERT INTO runs(started_at, saved_at) VALUES (?1, ?1)", time.GetUtcNow());
        Id = database.LastInsertedId;
    }

    public long Id { get; }

    public CrawlRun? Previous { get; }

    public long Requests { get; private set; }

    public long Bytes { get; private set; }

    public CrawlEnding? Ending { get; set; }

    public static CrawlRun? Last(Database database) => database.First(
        "SELECT started_at, saved_at, ending, requests, bytes FROM runs ORDER BY id DESC LIMIT 1",
        row => new CrawlRun
        {
            StartedAt = row.Time(0),
            SavedAt = row.Time(1),
            Ending = row.IsNull(2) ? null : Enum.Parse<CrawlEnding>(row.Text(2)),
            Requests = row.Long(3),
            Bytes = row.Long(4),
        });

    public void Count(int requests, long bytes) => (Requests, Bytes) = (Requests + requests, Bytes + bytes);

    public void Save() => database.Execute(
        "UPDATE runs SET saved_at = ?2, ending = ?3, requests = ?4, bytes = ?5 WHERE id = ?1",
        Id, time.GetUtcNow(), Ending?.ToString(), Requests, Bytes);
}

/// <summary>One run of a crawl, from a start or a resume to its end.</summary>
public sealed record CrawlRun
{
    internal CrawlRun()
    {
    }

    /// <summary>When it started.</summary>
    public DateTimeOffset StartedAt { get; internal init; }

    /// <summary>When it last committed.</summary>
    public DateTimeOffset SavedAt { get; internal init; }

    /// <summary>Null while it runs, and if it was killed.</summary>
    public CrawlEnding? Ending { get; internal init; }

    /// <summary>The requests that it made, with those for robots.txt and the retries.</summary>
    public long Requests { get; internal init; }

    /// <summary>The payload bytes that it received.</summary>
    public long Bytes { get; internal init; }

    /// <summary>Its mean rate.</summary>
    public double RequestsPerSecond => SavedAt > StartedAt ? Requests / (SavedAt - StartedAt).TotalSeconds : 0;
}
