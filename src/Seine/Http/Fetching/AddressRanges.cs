using System.Net;
using System.Net.Sockets;

namespace Seine.Fetching;

/// <summary>Tells addresses of the public internet from all others, after IANA's special-purpose registries.</summary>
internal static class AddressRanges
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");

    private static readonly (IPNetwork Network, string Kind)[] Special =
    [
        .. Named("loopback", "127.0.0.0/8", "::1/128"),
        .. Named("private", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", "fc00::/7", "fec0::/10"),
        .. Named("link-local", "169.254.0.0/16", "fe80::/10"),
        .. Named("multicast", "224.0.0.0/4", "ff00::/8"),
        .. Named("reserved", "0.0.0.0/8", "192.0.0.0/24", "192.0.2.0/24", "192.88.99.0/24", "198.18.0.0/15", "198.51.100.0/24"),
        .. Named("reserved", "203.0.113.0/24", "240.0.0.0/4", "2001::/23", "2001:db8::/32", "3fff::/20"),

        // Azure's host agent, which has a public number but is reached only from inside.
        .. Named("private", "168.63.129.16/32"),
    ];

    /// <summary>IPv6 forms that lead to an IPv4 address, and the byte at which it starts: mapped, NAT64 and 6to4.</summary>
    private static readonly (IPNetwork Network, int Offset)[] Carriers =
        [(IPNetwork.Parse("64:ff9b::/96"), 12), (IPNetwork.Parse("2002::/16"), 2)];

    /// <summary>A word such as <c>loopback</c>, or null for a public address.</summary>
    public static string? KindOf(IPAddress address)
    {
        if (address.IsIPv4MappedToIPv6)
        {
            return KindOf(address.MapToIPv4());
        }

        if (Array.Find(Carriers, carrier => carrier.Network.Contains(address)) is { Offset: > 0 and var offset })
        {
            return KindOf(new IPAddress(address.GetAddressBytes().AsSpan(offset, 4)));
        }

        return Array.Find(Special, range => range.Network.Contains(address)).Kind
            ?? (address.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(address) ? null : "reserved");
    }

    private static IEnumerable<(IPNetwork, string)> Named(string kind, params string[] networks) =>
        networks.Select(network => (IPNetwork.Parse(network), kind));
}
