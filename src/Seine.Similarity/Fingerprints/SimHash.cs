using System.Numerics;
using Seine.Similarity.Text;

namespace Seine.Similarity.Fingerprints;

/// <summary>
/// Charikar's SimHash of a text's words, each counted as often as it occurs. Two texts differ in a share of their bits that is
/// about the angle between their word counts, over pi.
/// </summary>
public static class SimHash
{
    /// <summary>The length of the longest signature.</summary>
    public const int MaxBits = 1024;

    /// <summary>The 64-bit SimHash of a text, or 0 if it has no words.</summary>
    public static ulong Of(ReadOnlySpan<char> text, WordHash wordHash = WordHash.Default)
    {
        using var words = new Words(text);
        for (var i = 0; wordHash == WordHash.Sdbm && i < words.Count; i++)
        {
            words.Hashes[i] = Sdbm(words[i]);
        }

        return Vote(words.Hashes, Kernel.Fastest);
    }

    /// <summary>A longer signature, whose first 64 bits are the short one.</summary>
    /// <param name="bits">A multiple of 64, up to <see cref="MaxBits"/>.</param>
    public static ulong[] Of(ReadOnlySpan<char> text, int bits)
    {
        var signature = new ulong[Length(bits)];
        using var words = new Words(text);
        for (var part = 0; part < signature.Length; part++)
        {
            Rehash(words.Hashes, part);
            signature[part] = Vote(words.Hashes, Kernel.Fastest);
        }

        return signature;
    }

    /// <summary>The number of bits in which two fingerprints differ.</summary>
    public static int Distance(ulong a, ulong b) => BitOperations.PopCount(a ^ b);

    /// <summary>The number of bits in which two signatures of one length differ.</summary>
    public static int Distance(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Length, a.Length);
        var distance = 0;
        for (var i = 0; i < a.Length; i++)
        {
            distance += Distance(a[i], b[i]);
        }

        return distance;
    }

    internal static int Length(int bits) => bits is >= 64 and <= MaxBits && bits % 64 == 0
        ? bits / 64
        : throw new ArgumentOutOfRangeException(nameof(bits), bits, "A signature has a multiple of 64 bits, up to 1,024.");

    /// <summary>Sets each bit that more than half of the hashes have.</summary>
    internal static ulong Vote(ReadOnlySpan<ulong> hashes, Kernel kernel)
    {
        Span<int> counts = stackalloc int[64];
        kernel.CountBits(hashes, counts);
        return Majority<int>(counts, hashes.Length);
    }

    internal static ulong Majority<T>(ReadOnlySpan<T> counts, T total)
        where T : IBinaryInteger<T>
    {
        var fingerprint = 0UL;
        for (var bit = 0; bit < 64; bit++)
        {
            fingerprint |= (counts[bit] > total >> 1 ? 1UL : 0UL) << bit;
        }

        return fingerprint;
    }

    /// <summary>Makes the hashes for a 64-bit part of a signature from those for the part before it, if any.</summary>
    internal static void Rehash(Span<ulong> hashes, int part)
    {
        foreach (ref var hash in part == 0 ? [] : hashes)
        {
            hash = Mixing.Scramble(hash, part);
        }
    }

    internal static ulong Sdbm(ReadOnlySpan<byte> word)
    {
        var hash = 0UL;
        foreach (var unit in word)
        {
            hash = (hash * 65599) + unit;
        }

        return hash;
    }
}
