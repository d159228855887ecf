using System.Net;
using Seine.Redis.Wire;
using Seine.Visiting;

namespace Seine.Redis.Frontier;

/// <summary>
/// Limits the requests that all workers together have open to one IP address. A worker claims slots and keeps them for as long as
/// it uses them, so a request seldom waits for Redis. Claims are revised several times a second, towards equal shares.
/// </summary>
internal sealed class SharedAddressSlots(CrawlStore store, string worker, int perAddress, TimeSpan leaseTime) : IAddressSlots
{
    private static readonly TimeSpan RevisionInterval = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<IPAddress, Claim> claims = [];

    public async ValueTask<bool> EnterAsync(IPAddress address, TimeSpan timeout, CancellationToken cancellation)
    {
        var (claim, asking) = Join(address);
        var entered = false;
        try
        {
            await asking.WaitAsync(cancellation);
            return entered = await claim.Free.WaitAsync(timeout, cancellation);
        }
        finally
        {
            lock (claims)
            {
                claim.Users -= entered ? 0 : 1;
            }
        }
    }

    public void Leave(IPAddress address)
    {
        lock (claims)
        {
            var claim = claims[address];
            claim.Users--;
            if (claim.Has > claim.Allowed)
            {
                claim.Has--;
            }
            else
            {
                claim.Free.Release();
            }
        }
    }

    /// <summary>Ends when the slots of a worker that makes no more requests have all gone back.</summary>
    public Task DrainAsync()
    {
        lock (claims)
        {
            return Task.WhenAll(claims.Values.Select(claim => claim.Renewal));
        }
    }

    private (Claim Claim, Task Asking) Join(IPAddress address)
    {
        lock (claims)
        {
            if (!claims.TryGetValue(address, out var claim))
            {
                claims[address] = claim = new Claim(address);
                claim.Renewal = RenewAsync(claim);
            }

            claim.Peak = Math.Max(claim.Peak, ++claim.Users);
            if (claim.Users > claim.Has && claim.Has < perAddress && !claim.IsShort && claim.Revising.IsCompleted)
            {
                claim.Revising = ReviseAsync(claim);
            }

            return (claim, claim.Users > claim.Has ? claim.Revising : Task.CompletedTask);
        }
    }

    private async Task RenewAsync(Claim claim)
    {
        while (true)
        {
            await Task.Delay(RevisionInterval);
            lock (claims)
            {
                if (!claim.Revising.IsCompleted)
                {
                    continue;
                }

                if (claim.Users == 0 && (claim.IsGivenUp || claim.Revising.IsFaulted))
                {
                    claims.Remove(claim.Address);
                    return;
                }

                Allow(claim, Math.Min(claim.Allowed, claim.Peak));
                claim.Revising = ReviseAsync(claim);
                claim.Peak = claim.Users;
            }
        }
    }

    /// <summary>Starts under the lock. One revision of a claim runs at a time.</summary>
    private async Task ReviseAsync(Claim claim)
    {
        var name = claim.Address.ToString();
        for (var isAgain = true; isAgain;)
        {
            var (has, wants) = (claim.Has, Math.Min(claim.Peak, perAddress));
            var allowed = (int)await store.TokensOf(name)
                .CallAsync("claim", name, worker, has, wants, perAddress, ScriptBatching.Microseconds(leaseTime))
                .ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            lock (claims)
            {
                (claim.IsShort, claim.IsGivenUp) = (allowed < wants, has + wants == 0);
                Allow(claim, allowed);
                isAgain = !claim.IsShort && Math.Min(claim.Users, perAddress) > wants;
            }
        }
    }

    /// <summary>Slots that are in use beyond what Redis granted go back as their requests end.</summary>
    private static void Allow(Claim claim, int allowed)
    {
        for (claim.Allowed = allowed; claim.Has < allowed; claim.Has++)
        {
            claim.Free.Release();
        }

        while (claim.Has > allowed && claim.Free.Wait(0))
        {
            claim.Has--;
        }
    }

    private sealed record Claim(IPAddress Address)
    {
        public SemaphoreSlim Free { get; } = new(0);

        /// <summary>The slots that are free or in use here. Redis counts at least as many as this worker's.</summary>
        public int Has { get; set; }

        public int Allowed { get; set; }

        /// <summary>The turns that have a slot or wait for one.</summary>
        public int Users { get; set; }

        public int Peak { get; set; }

        /// <summary>It got fewer than it wanted, so asking again at once is of no use.</summary>
        public bool IsShort { get; set; }

        public bool IsGivenUp { get; set; }

        public Task Revising { get; set; } = Task.CompletedTask;

        public Task Renewal { get; set; } = Task.CompletedTask;
    }
}
