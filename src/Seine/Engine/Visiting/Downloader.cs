using System.Net;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Pacing;
using Seine.Urls;

namespace Seine.Visiting;

/// <summary>
/// The one way onto the network. A request waits for a slot at its address, then for a connection, then for room in the backlog.
/// A turn that is only waiting for DNS, its address or its host does not count as busy, so that it holds up no other host.
/// </summary>
internal sealed class Downloader(
    IFetcher fetcher, Politeness politeness, UncommittedResponses uncommitted, ResultQueue results, ConnectionLimit connections,
    IAddressSlots addresses, TimeProvider time)
{
    private const int MostWaiting = 1_024;
    private const int MostResolving = 4_096;

    /// <summary>A turn that would wait longer goes back to the frontier.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan CrowdedWait = TimeSpan.FromMilliseconds(50);

    private int waiting;
    private int resolving;

    /// <summary>Needed only where requests are made without a lease, or long after it was granted.</summary>
    public HostPacer? Pacer { get; init; }

    /// <summary>Null where bandwidth has no cap.</summary>
    public BandwidthGate? Bandwidth { get; init; }

    /// <summary>Asked at the last moment: once a lease has lapsed, its host may be in another worker's hands.</summary>
    public required Func<Lease, bool> StillHolds { private get; init; }

    /// <summary>How many more turns may start beside those that are open.</summary>
    public int RoomBeside(int open) => Math.Max(0, connections.Limit - open
        + Math.Min(Volatile.Read(ref waiting), MostWaiting) + Math.Min(Volatile.Read(ref resolving), MostResolving));

    /// <summary>
    /// Makes one request, and notes in the turn what its host is owed. Null if the request has to wait for a later turn.
    /// </summary>
    public async ValueTask<FetchResult?> RequestAsync(FetchTurn turn, FetchRequest request, TimeSpan? crawlDelay)
    {
        request = turn.PublicOnly ? request with { PublicOnly = true } : request;
        var (address, failure) = await ResolveAsync(turn, request.Url, request.PublicOnly);
        var least = politeness.Least(address is not null && IPAddress.IsLoopback(address), crawlDelay);
        if (failure is not null)
        {
            var unsent = new FetchResult(time.GetUtcNow(), TimeSpan.Zero, null, failure);
            turn.Owe(politeness.After(turn.Lease, least, unsent));
            return unsent;
        }

        // The frontier spaces the starts of a host's parallel requests, and waiting here could bunch them up again.
        var patience = least is { Connections: > 1, Spacing.Ticks: > 0 } ? TimeSpan.Zero : Patience;
        if (!await RestAsync(turn, patience))
        {
            return null;
        }

        if (address is not null && !await WaitAsync(addresses.EnterAsync(address, patience, turn.Stop)))
        {
            turn.Owe(least with { Wait = CrowdedWait });
            return null;
        }

        try
        {
            return await FetchAsync(turn, request, address, least);
        }
        finally
        {
            if (address is not null)
            {
                addresses.Leave(address);
            }
        }
    }

    /// <summary>Why a turn that is held to public addresses may not go to its host, or null.</summary>
    public async ValueTask<FetchFailure?> RefuseAsync(FetchTurn turn)
    {
        var found = turn.PublicOnly ? await ResolveAsync(turn, turn.Candidate.Url, publicOnly: true) : default;
        return found.Failure is { Kind: FailureKind.PrivateAddress } refusal ? refusal : null;
    }

    private async ValueTask<Resolution> ResolveAsync(FetchTurn turn, WebUrl url, bool publicOnly)
    {
        var lookUp = fetcher.ResolveAsync(url, turn.Stop, publicOnly);
        if (lookUp.IsCompleted)
        {
            return await lookUp;
        }

        Interlocked.Increment(ref resolving);
        results.Wake();
        try
        {
            return await lookUp;
        }
        finally
        {
            Interlocked.Decrement(ref resolving);
        }
    }

    private async ValueTask<FetchResult?> FetchAsync(FetchTurn turn, FetchRequest request, IPAddress? address, HostPace least)
    {
        FetchResult? result = null;
        var leaveGates = await connections.EnterAsync(turn.Stop);
        try
        {
            leaveGates += Bandwidth is null ? null : await Bandwidth.EnterAsync(address, turn.Stop);
            await uncommitted.WaitForRoomAsync(turn.Stop);
            if (!StillHolds(turn.Lease))
            {
                return null;
            }

            var leave = Pacer is null ? null : await Pacer.EnterAsync(request.Url.Authority, least, turn.Stop);
            if (Pacer is not null && leave is null)
            {
                turn.Owe(least with { SetAside = "it asked for a wait that is more than --max-wait" });
                return null;
            }

            try
            {
                // Yielding keeps the parsing of a quick answer off the crawl loop's thread.
                result = await fetcher.FetchAsync(request, turn.Abort).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
                return result;
            }
            finally
            {
                uncommitted.Add();
                turn.CountRequest();
                var pace = result is null ? least : politeness.After(turn.Lease, least, result);
                turn.Owe(pace);
                leave?.Invoke(pace);
            }
        }
        finally
        {
            leaveGates?.Invoke(result);
        }
    }

    /// <summary>Lets a page follow its robots.txt in one turn, while the connection is warm.</summary>
    private async ValueTask<bool> RestAsync(FetchTurn turn, TimeSpan patience)
    {
        if (turn.Rest > patience)
        {
            return false;
        }

        return turn.Rest <= TimeSpan.Zero || await WaitAsync(SleepAsync());

        async ValueTask<bool> SleepAsync()
        {
            while (turn.Rest is { Ticks: > 0 } rest)
            {
                await Task.Delay(rest + TimeSpan.FromMilliseconds(1), time, turn.Stop);
            }

            return true;
        }
    }

    private async ValueTask<bool> WaitAsync(ValueTask<bool> wait)
    {
        if (wait.IsCompleted)
        {
            return await wait;
        }

        Interlocked.Increment(ref waiting);
        results.Wake();
        try
        {
            return await wait;
        }
        finally
        {
            Interlocked.Decrement(ref waiting);
        }
    }
}
