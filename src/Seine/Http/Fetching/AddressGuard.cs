using System.IO.Hashing;
using System.Net;
using System.Runtime.InteropServices;

namespace Seine.Fetching;

/// <summary>
/// Keeps pages from steering the crawler into the user's own network. An address that is not public passes only if the user
/// named it: in a rule, as a seed, or as what a seed's host resolves to.
/// </summary>
internal sealed class AddressGuard(bool allowPrivate, IEnumerable<IPAddress> ruled)
{
    private readonly HashSet<IPAddress> named = [.. ruled];
    private readonly long hashSeed = Random.Shared.NextInt64();
    private readonly Lock gate = new();

    // Hashes, because seeds come by the million. A host leaves once it is seen to be public, so it cannot turn private later.
    private readonly HashSet<ulong> seedHosts = [];

    public void AddSeed(string host)
    {
        lock (gate)
        {
            if (IPAddress.TryParse(host, out var address))
            {
                named.UnionWith(IsPublic(address) ? [] : [address]);
            }
            else if (!allowPrivate)
            {
                seedHosts.Add(Hash(host));
            }
        }
    }

    /// <summary>Those of a host's addresses that may be connected to, or the refusal.</summary>
    public HostAddresses Admit(string host, IPAddress[] addresses)
    {
        if (allowPrivate)
        {
            return new(addresses);
        }

        var anyPublic = Array.Exists(addresses, IsPublic);
        lock (gate)
        {
            if (anyPublic)
            {
                seedHosts.Remove(Hash(host));
            }
            else if (seedHosts.Contains(Hash(host)))
            {
                named.UnionWith(addresses);
            }

            if (Array.FindAll(addresses, address => named.Contains(address) || IsPublic(address)) is { Length: > 0 } admitted)
            {
                return new(admitted);
            }
        }

        return new([], new(
            FailureKind.PrivateAddress,
            $"{addresses[0]} is a {AddressRanges.KindOf(addresses[0])} address that no seed names; --allow-private permits it"));
    }

    public static HostAddresses AdmitPublic(IPAddress[] addresses) => Array.TrueForAll(addresses, IsPublic)
        ? new(addresses)
        : new([], new(FailureKind.PrivateAddress, "its host has a private address, which only an administrator may use"));

    public static bool IsPublic(IPAddress address) => AddressRanges.KindOf(address) is null;

    /// <summary>Such a name means this machine, whatever DNS says (RFC 6761).</summary>
    public static bool IsLocalName(string host) => $".{host.TrimEnd('.')}".EndsWith(".localhost", StringComparison.Ordinal);

    private ulong Hash(string host) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(host.AsSpan()), hashSeed);
}
