using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Seine.Similarity.Indexes;

/// <summary>Counts the bits in which two signatures of one length differ.</summary>
internal static class HammingDistance
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Between(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        if (!Avx512BW.IsSupported || a.Length % Vector512<ulong>.Count != 0)
        {
            return Scalar(a, b);
        }

        // Each half of a byte is looked up in a table of the bit counts of 0 to 15.
        var bitCounts = Vector512.Create(Vector128.Create((byte)0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
        var lowHalf = Vector512.Create((byte)15);
        var sums = Vector512<ulong>.Zero;
        for (var i = 0; i < a.Length; i += Vector512<ulong>.Count)
        {
            var difference = Vector512.Create(a[i..]) ^ Vector512.Create(b[i..]);
            var counts = Avx512BW.Shuffle(bitCounts, difference.AsByte() & lowHalf)
                + Avx512BW.Shuffle(bitCounts, (difference >> 4).AsByte() & lowHalf);
            sums += Avx512BW.SumAbsoluteDifferences(counts, Vector512<byte>.Zero).AsUInt64();
        }

        return (int)Vector512.Sum(sums);
    }

    public static int Scalar(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        var distance = 0;
        for (var i = 0; i < a.Length; i++)
        {
            distance += BitOperations.PopCount(a[i] ^ b[i]);
        }

        return distance;
    }
}
