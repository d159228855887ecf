using System.Buffers.Binary;
using System.Net;

namespace Seine.Profiles;

/// <summary>
/// A table of networks, each with a country's code, a provider or both. The narrowest that holds an address counts.
/// </summary>
internal sealed class CidrList
{
    private const int Bits = 128;

    private readonly Dictionary<Block, Network> networks = [];
    private readonly SortedSet<int> hostBits = [];

    /// <exception cref="InputException">The file cannot be read, or lists no network.</exception>
    public CidrList(string path, Action<string>? notice)
    {
        foreach (var row in UserTable.Read(path, "network such as 192.0.2.0/24", Block.Read, notice))
        {
            var (country, provider) =
                (row.Under("country_code", "country_iso", "country"), row.Under("provider", "isp", "org", "owner"));
            var others = row.Others.ToList();
            var code = country
                ?? (provider is null || others.Count > 1 ? others.Find(cell => IsCode(cell) && cell != provider) : null);
            provider ??= others.Find(cell => cell != code);
            networks[row.Key] = new Network(
                code is [_, ..] ? IsCode(code) ? code.ToUpperInvariant() : code : null, provider is "" ? null : provider);
            hostBits.Add(row.Key.HostBits);
        }
    }

    public Network? Find(IPAddress address) =>
        hostBits.Select(bits => networks.GetValueOrDefault(Block.Around(address, bits)))
            .FirstOrDefault(network => network is not null);

    private static bool IsCode(string cell) => cell.Length == 2 && cell.All(char.IsAsciiLetter);

    /// <summary>IPv4 addresses stand where IPv6 maps them.</summary>
    private sealed record Block(UInt128 Prefix, int HostBits)
    {
        public static Block Around(IPAddress address, int hostBits) => new(
            hostBits == Bits
                ? UInt128.Zero
                : BinaryPrimitives.ReadUInt128BigEndian(address.MapToIPv6().GetAddressBytes()) >> hostBits,
            hostBits);

        public static Block? Read(string cell)
        {
            var parts = cell.Split('/', 2, StringSplitOptions.TrimEntries);
            var (isV6, length) = (parts[0].Count(c => c == ':') > 1, 0);
            var width = isV6 ? Bits : 32;
            return (isV6 || parts[0].Count(c => c == '.') == 3) && IPAddress.TryParse(parts[0], out var address)
                && (parts.Length == 1 || (int.TryParse(parts[1], out length) && length >= 0 && length <= width))
                    ? Around(address, parts.Length == 1 ? 0 : width - length)
                    : null;
        }
    }
}
