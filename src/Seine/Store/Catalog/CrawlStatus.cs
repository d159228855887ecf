using Seine.Frontier;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>How a crawl folder stands, as of its last commit.</summary>
public sealed class CrawlStatus
{
    private const int MostHostsListed = 100;

    private readonly CatalogCounts tallies;

    internal CrawlStatus(Database database, FolderSchema schema, string? folder, bool isRunning)
    {
        using var snapshot = database.Snapshot();
        tallies = new CatalogCounts(database);
        var frontier = FrontierTables.Count(database);
        (IsRunning, Queued, Parked) = (isRunning, frontier.Queued + frontier.Leased, frontier.Parked);
        Membership = WorkerTables.Read(database);
        LastRun = RunLog.Last(database);
        Hosts = database.Number("SELECT max(id) FROM hosts") ?? 0;
        ArchiveBytes = database.Number("SELECT sum(length) FROM warc_files") ?? 0;
        HostsSetAside = database.All(
            "SELECT name, set_aside FROM hosts WHERE set_aside IS NOT NULL LIMIT ?1",
            row => (row.Text(0), row.Text(1)), MostHostsListed).ToDictionary();
        Warnings = new WarningReader(database, this, folder).Read();
        foreach (var part in schema.Parts)
        {
            part.Report(database, this);
        }
    }

    /// <summary>A process is writing to the folder now.</summary>
    public bool IsRunning { get; }

    /// <summary>It has been told to start no requests, in this run or the next, until it is resumed.</summary>
    public bool IsPaused { get; internal init; }

    /// <summary>The run that is going on, or the last one.</summary>
    public CrawlRun? LastRun { get; }

    /// <summary>
    /// What may be missing, the largest cause first. A finished crawl with none is whole, as far as Seine can tell.
    /// </summary>
    public IReadOnlyList<CrawlWarning> Warnings { get; }

    /// <summary>The URLs that answered, with any status. robots.txt and sitemaps are not counted.</summary>
    public long Pages => Statuses.Values.Sum();

    /// <summary>Those that answered with a 2xx status.</summary>
    public long Successes => Statuses.Where(status => status.Key is >= 200 and < 300).Sum(status => status.Value);

    /// <summary>The URLs that never answered, or answered with a status of 400 or more.</summary>
    public long Errors => tallies.Errors;

    /// <summary>The pages by HTTP status.</summary>
    public IReadOnlyDictionary<int, long> Statuses => tallies.Statuses;

    /// <summary>The URLs that never answered, by the code of their <see cref="Reason"/>.</summary>
    public IReadOnlyDictionary<string, long> Failures => tallies.Failures;

    /// <summary>The URLs that were met and not fetched, by the code of their <see cref="Reason"/>.</summary>
    public IReadOnlyDictionary<string, long> Skipped => tallies.Skipped;

    /// <summary>The pages that repeat another.</summary>
    public long Duplicates { get; internal set; }

    /// <summary>The URLs that are still to be fetched.</summary>
    public long Queued { get; }

    /// <summary>The URLs that have used up their attempts. They get more when a finished crawl is run again.</summary>
    public long Parked { get; }

    /// <summary>The hosts that have had a URL queued.</summary>
    public long Hosts { get; }

    /// <summary>Up to 100 of the hosts that get no more requests in this run, each with the reason.</summary>
    public IReadOnlyDictionary<string, string> HostsSetAside { get; }

    /// <summary>The size of the WARC files.</summary>
    public long ArchiveBytes { get; }

    /// <summary>The shared crawl of which the folder holds one worker's part, if it does.</summary>
    internal Membership? Membership { get; }
}
