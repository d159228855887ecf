using System.Net;
using System.Threading.RateLimiting;

namespace Seine.Web.Accounts;

/// <summary>Allows ten tries of a password a minute for each name, and thirty from each address.</summary>
internal sealed class LoginLimit : IDisposable
{
    private readonly PartitionedRateLimiter<string> byName = PerMinute(10);
    private readonly PartitionedRateLimiter<string> byAddress = PerMinute(30);

    public bool Allow(string name, IPAddress? address) => Take(byAddress, $"{address}") && Take(byName, name);

    public void Dispose()
    {
        byName.Dispose();
        byAddress.Dispose();
    }

    private static bool Take(PartitionedRateLimiter<string> limiter, string key)
    {
        using var lease = limiter.AttemptAcquire(key);
        return lease.IsAcquired;
    }

    private static PartitionedRateLimiter<string> PerMinute(int tries) => PartitionedRateLimiter.Create<string, string>(key =>
        RateLimitPartition.GetFixedWindowLimiter(key, _ => new() { PermitLimit = tries, Window = TimeSpan.FromMinutes(1) }));
}
