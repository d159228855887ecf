using Seine.Urls;

namespace Seine.Frontier;

/// <summary>
/// Every URL that a crawl has admitted, and whose turn is next. These always hold:
/// <list type="bullet">
/// <item>A URL is in exactly one <see cref="UrlState"/>. Marking it seen and queueing it are one step.</item>
/// <item>A host is leased only when it is due and has a connection to spare. It has one until it is first freed.</item>
/// <item>A lease ends by being settled or by expiring. After that its token is dead, and calls that carry it do nothing.</item>
/// </list>
/// Any thread may call it.
/// </summary>
internal interface IFrontier : IAsyncDisposable
{
    /// <summary>Its changes are saved by the catalog's commit, so a page may be acknowledged before that commit.</summary>
    bool CommitsWithCatalog { get; }

    TimeSpan LeaseTime { get; }

    IBudgetTokens Tokens { get; }

    /// <summary>Queues those that are new, and gives a known URL the depth and referrer of a shorter path.</summary>
    ValueTask<Admission[]> AddAsync(IReadOnlyList<Candidate> candidates);

    /// <summary>Queues each URL, seen before or not. One that is leased is left to its worker.</summary>
    ValueTask ScheduleAsync(IReadOnlyList<Candidate> candidates);

    /// <summary>Gives each URL that is still waiting the candidate's priority.</summary>
    ValueTask ReviseAsync(IReadOnlyList<Candidate> candidates);

    /// <summary>Forgets a URL, so that it would be new again. Returns whether it was known.</summary>
    ValueTask<bool> RemoveAsync(WebUrl url);

    /// <summary>
    /// Leases the best URL of each due host, up to a number. The host that has been due longest goes first, with a head start of
    /// up to a minute as its best priority rises from -1 to 0.
    /// </summary>
    ValueTask<LeaseBatch> LeaseAsync(int most);

    /// <summary>False once a lease may have expired and gone to another worker.</summary>
    bool Holds(Lease lease) => true;

    ValueTask RenewAsync(IReadOnlyCollection<Lease> leases);

    /// <summary>Gives a lease's connection back to its host as soon as the response ends. The URL stays leased.</summary>
    ValueTask FreeHostAsync(Lease lease, HostPace pace);

    /// <summary>Ends leases, freeing any host that they still hold.</summary>
    ValueTask<LeaseReceipt[]> SettleAsync(IReadOnlyList<LeaseOutcome> settlements);

    /// <summary>Queues the parked URLs afresh, and returns how many they were.</summary>
    ValueTask<long> RequeueParkedAsync();

    /// <summary>Takes back the hosts that were set aside, except those that are not due within a time.</summary>
    ValueTask RestoreHostsAsync(TimeSpan dueWithin);

    ValueTask<FrontierCounts> CountAsync();

    /// <summary>The copy of an origin's robots.txt that all workers go by.</summary>
    ValueTask<RobotsCopy?> FindRobotsAsync(string origin);

    ValueTask SaveRobotsAsync(string origin, RobotsCopy copy);
}

internal enum Admission
{
    New,
    Known,

    /// <summary>Done already, and now reached by a shorter path, so its own links have a shorter path too.</summary>
    Shortcut,
}
