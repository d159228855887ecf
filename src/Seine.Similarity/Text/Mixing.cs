using System.Runtime.CompilerServices;

namespace Seine.Similarity.Text;

/// <summary>The arithmetic under every hash. Fingerprints are stored, so a change here needs a new scheme version.</summary>
internal static class Mixing
{
    /// <summary>2^64 divided by the golden ratio: odd, and with no pattern in its bits.</summary>
    public const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>The finalizer of Steele, Lea and Flood's SplitMix64: one to one, and each bit moves every other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Scramble(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>One of a series of independent hashes of a value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Scramble(ulong value, int series) => Scramble(value + ((ulong)(series + 1) * Golden));
}
