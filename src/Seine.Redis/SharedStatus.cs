using Seine.Catalog;
using Seine.Redis.Workers;

namespace Seine.Redis;

/// <summary>How a shared crawl stands.</summary>
public sealed record SharedStatus
{
    internal SharedStatus()
    {
    }

    /// <summary>Its workers start no requests.</summary>
    public bool IsPaused { get; internal init; }

    /// <summary>Nothing is left that a worker could fetch.</summary>
    public bool IsFinished { get; internal init; }

    /// <summary>Every folder that has worked on it, by name.</summary>
    public IReadOnlyList<WorkerStatus> Workers { get; internal init; } = [];

    /// <summary>The URLs that have answered. One that was fetched again after a fault counts twice.</summary>
    public long Pages => Workers.Sum(worker => worker.Pages);

    /// <summary>The rate of all workers together.</summary>
    public double PagesPerSecond => Workers.Sum(worker => worker.PagesPerSecond);

    /// <summary>The URLs that wait for their turn.</summary>
    public long Queued { get; internal init; }

    /// <summary>The URLs that a worker has in hand.</summary>
    public long Leased { get; internal init; }

    /// <summary>The URLs that have used up their attempts.</summary>
    public long Parked { get; internal init; }

    /// <summary>The hosts that have had a URL queued.</summary>
    public long Hosts { get; internal init; }

    /// <summary>Up to 100 of the hosts that get no more requests for now, each with the reason.</summary>
    public IReadOnlyDictionary<string, string> HostsSetAside { get; internal init; } = new Dictionary<string, string>();

    /// <summary>
    /// What Redis knows to be missing, the largest cause first. What went wrong with a page is in its worker's folder.
    /// </summary>
    public IReadOnlyList<CrawlWarning> Warnings { get; internal init; } = [];

    /// <summary>The parts into which its keys are cut.</summary>
    public int Shards { get; internal init; }
}
