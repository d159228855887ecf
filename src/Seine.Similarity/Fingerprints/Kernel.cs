using System.Runtime.Intrinsics;
using Seine.Similarity.Text;

namespace Seine.Similarity.Fingerprints;

/// <summary>The inner loops of SimHash and MinHash. This is the scalar reference, which every width equals bit for bit.</summary>
internal class Kernel
{
    public const int MinHashes = 128;

    public static Kernel Scalar { get; } = new();

    public static Kernel Bits128 { get; } = new VectorKernel<Lanes128, Vector128<uint>>();

    public static Kernel Bits256 { get; } = new VectorKernel<Lanes256, Vector256<uint>>();

    public static Kernel Bits512 { get; } = new VectorKernel<Lanes512, Vector512<uint>>();

    public static Kernel Fastest { get; } =
        Vector512.IsHardwareAccelerated ? Bits512
        : Vector256.IsHardwareAccelerated ? Bits256
        : Vector128.IsHardwareAccelerated ? Bits128 : Scalar;

    /// <summary>Multiplying by an odd number permutes the odd 32-bit numbers: these are MinHash's permutations.</summary>
    protected static uint[] Multipliers { get; } =
        [.. Enumerable.Range(0, MinHashes).Select(i => (uint)Mixing.Scramble(0, i) | 1)];

    /// <summary>Adds to each of 64 counts the number of hashes that have its bit set.</summary>
    public virtual void CountBits(ReadOnlySpan<ulong> hashes, Span<int> counts)
    {
        foreach (var hash in hashes)
        {
            for (var bit = 0; bit < 64; bit++)
            {
                counts[bit] += (int)(hash >> bit) & 1;
            }
        }
    }

    /// <summary>Writes the least value that the low halves of the shingles take under each permutation.</summary>
    public virtual void Minimize(ReadOnlySpan<ulong> shingles, Span<uint> least)
    {
        for (var i = 0; i < MinHashes; i++)
        {
            var (multiplier, min) = (Multipliers[i], uint.MaxValue);
            foreach (var shingle in shingles)
            {
                min = Math.Min(min, (uint)shingle * multiplier);
            }

            least[i] = min;
        }
    }
}
