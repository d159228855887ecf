using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Seine.Frontier;
using Seine.Redis.Wire;
using Seine.Urls;

namespace Seine.Redis.Frontier;

/// <summary>URLs as urls.lua and leases.lua pack them. Numbers are big-endian.</summary>
internal static class UrlCodec
{
    // 112 bits fill one of Redis's 16-byte allocations. Among a billion URLs, two share a key with a chance of 1 in 10^16.
    private const int KeyLength = 14;
    private const int FlagsLength = 3;

    public static byte[] KeyOf(string text, long seed) => XxHash128.Hash(MemoryMarshal.AsBytes(text.AsSpan()), seed)[..KeyLength];

    /// <summary>Bytes that sort the highest priority first.</summary>
    public static byte[] RankOf(double priority)
    {
        var rank = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(rank, Flip(BitConverter.DoubleToInt64Bits(priority + 0.0)));
        return rank;
    }

    /// <summary>Depth, delay, rank and host, and then what only workers read.</summary>
    public static byte[] OfferOf(Candidate candidate)
    {
        const int HostAt = 20;
        var (host, text) = (candidate.Host, $"{candidate.Url.Href} {candidate.Referrer}");
        var offer = new byte[HostAt + Encoding.UTF8.GetByteCount(host) + 1 + FlagsLength + Encoding.UTF8.GetByteCount(text)];
        BinaryPrimitives.WriteInt32BigEndian(offer, candidate.Depth);
        BinaryPrimitives.WriteDoubleBigEndian(offer.AsSpan(4), ScriptBatching.Microseconds(candidate.Delay));
        RankOf(candidate.Priority).CopyTo(offer, 12);
        var rest = offer.AsSpan(HostAt + Encoding.UTF8.GetBytes(host, offer.AsSpan(HostAt)) + 1);
        (rest[0], rest[1]) = ((byte)candidate.Role, (byte)Math.Min(candidate.Redirects, byte.MaxValue));
        rest[2] = (byte)candidate.Flags;
        Encoding.UTF8.GetBytes(text, rest[FlagsLength..]);
        return offer;
    }

    /// <summary>The token, the attempts and the host's strikes, and then a candidate.</summary>
    public static Lease ReadLease(ReadOnlySpan<byte> packed, Func<long, long> tokenOf) => new(
        ReadCandidate(packed[13..]), tokenOf((long)BinaryPrimitives.ReadDoubleBigEndian(packed)), packed[8],
        BinaryPrimitives.ReadInt32BigEndian(packed[9..]));

    /// <summary>Depth and rank, and then the rest.</summary>
    public static Candidate ReadCandidate(ReadOnlySpan<byte> packed) => ReadRest(packed[12..]) with
    {
        Depth = BinaryPrimitives.ReadInt32BigEndian(packed),
        Priority = BitConverter.Int64BitsToDouble(Flip(BinaryPrimitives.ReadInt64BigEndian(packed[4..]))),
    };

    public static Candidate ReadRest(ReadOnlySpan<byte> rest)
    {
        var urls = Encoding.UTF8.GetString(rest[FlagsLength..]).Split(' ', 2);
        return new Candidate(WebUrl.FromHref(urls[0]))
        {
            Referrer = urls[1] is "" ? null : urls[1],
            Role = (UrlRole)rest[0],
            Redirects = rest[1],
            Flags = rest[2],
        };
    }

    // As unsigned numbers, negative doubles already fall as their bits rise. Positive ones must be turned round, and come before.
    private static long Flip(long bits) => bits < 0 ? bits : bits ^ long.MaxValue;
}
