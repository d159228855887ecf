using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Seine.Urls;

/// <summary>The WHATWG host parser: domains, IPv4 in all its notations, and IPv6.</summary>
internal static class HostParser
{
    private static readonly SearchValues<char> Forbidden = SearchValues.Create(@"#%/:<>?@[\]^|");
    private static readonly SearchValues<char> DnsCharacters = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789-_.");
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");
    private static readonly SearchValues<char> Ipv6Characters = SearchValues.Create("0123456789abcdefABCDEF:.");

    /// <summary>The host in its one canonical spelling, or null if it is invalid.</summary>
    public static string? Parse(ReadOnlySpan<char> input)
    {
        if (input is ['[', .. var address, ']'])
        {
            return ParseIpv6(address);
        }

        var host = Idna.ToAscii(input.Contains('%') ? Uri.UnescapeDataString(input) : input.ToString());
        if (string.IsNullOrEmpty(host) || host.ContainsAnyExceptInRange('!', '~') || host.ContainsAny(Forbidden))
        {
            return null;
        }

        var labels = host.EndsWith('.') ? host.AsSpan(..^1) : host;
        return EndsInNumber(labels) ? ParseIpv4(labels) : host;
    }

    /// <summary>Whether a canonical host is an IP address.</summary>
    public static bool IsAddress(ReadOnlySpan<char> host) => host is ['[', ..] || EndsInNumber(host);

    /// <summary>
    /// Whether a canonical host could be looked up. Browsers also parse hosts such as <c>a,b</c> and <c>a..b</c>.
    /// </summary>
    public static bool IsDnsName(ReadOnlySpan<char> host) =>
        host is [not '.', ..] && !host.ContainsAnyExcept(DnsCharacters) && !host.Contains("..", StringComparison.Ordinal);

    private static bool EndsInNumber(ReadOnlySpan<char> labels)
    {
        var last = labels[(labels.LastIndexOf('.') + 1)..];
        return last is ['0', 'x', .. var hex]
            ? !hex.ContainsAnyExcept(HexDigits)
            : !last.IsEmpty && !last.ContainsAnyExceptInRange('0', '9');
    }

    private static string? ParseIpv4(ReadOnlySpan<char> text)
    {
        var (address, freeBits) = (0L, 32);
        foreach (var range in text.Split('.'))
        {
            // The last number fills all the bytes that are left.
            var bits = range.End.Value == text.Length ? freeBits : 8;
            if (freeBits == 0 || ParseNumber(text[range]) is not { } number || number >> bits != 0)
            {
                return null;
            }

            freeBits -= bits;
            address |= number << freeBits;
        }

        return $"{address >> 24}.{(byte)(address >> 16)}.{(byte)(address >> 8)}.{(byte)address}";
    }

    private static long? ParseNumber(ReadOnlySpan<char> text)
    {
        var (radix, prefix) = text switch { ['0', 'x', ..] => (16, 2), ['0', ..] => (8, 1), _ => (10, 0) };
        var value = 0L;
        foreach (var c in text[prefix..])
        {
            var digit = "0123456789abcdef".IndexOf(c);
            value = (value * radix) + digit;
            if (digit < 0 || digit >= radix || value > uint.MaxValue)
            {
                return null;
            }
        }

        return text.IsEmpty ? null : value;
    }

    private static string? ParseIpv6(ReadOnlySpan<char> text)
    {
        var tail = text[(text.LastIndexOf(':') + 1)..];
        if (text.ContainsAnyExcept(Ipv6Characters)
            || (tail.Contains('.') && !tail.SequenceEqual(ParseIpv4(tail)))
            || !IPAddress.TryParse(text, out var address)
            || address.AddressFamily != AddressFamily.InterNetworkV6)
        {
            return null;
        }

        // IPAddress prints some addresses with a dotted tail, which a URL never has.
        var pieces = address.GetAddressBytes().Chunk(2).Select(pair => BinaryPrimitives.ReadUInt16BigEndian(pair));
        var full = $":{string.Join(':', pieces.Select(piece => piece.ToString("x", CultureInfo.InvariantCulture)))}:";
        for (var zeros = ":0:0:0:0:0:0:0:0:".AsSpan(); zeros.Length >= ":0:0:".Length; zeros = zeros[2..])
        {
            if (full.AsSpan().IndexOf(zeros) is >= 0 and var start)
            {
                return $"[{full[..start].TrimStart(':')}::{full[(start + zeros.Length)..].TrimEnd(':')}]";
            }
        }

        return $"[{full[1..^1]}]";
    }
}
