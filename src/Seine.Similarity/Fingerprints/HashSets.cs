using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Seine.Similarity.Fingerprints;

/// <summary>Sets of 64-bit hashes, held as sorted spans.</summary>
internal static class HashSets
{
    private const int LongestInsertion = 48;

    /// <summary>Sorts in place, and returns the part that holds each hash once.</summary>
    public static Span<ulong> Distinct(Span<ulong> hashes)
    {
        Sort(hashes);
        var count = Math.Min(1, hashes.Length);
        for (var i = 1; i < hashes.Length; i++)
        {
            if (hashes[i] != hashes[count - 1])
            {
                hashes[count++] = hashes[i];
            }
        }

        return hashes[..count];
    }

    /// <summary>Hashes are spread evenly, so dealing them out by their top bits leaves little to sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Span<ulong> hashes)
    {
        var bits = Math.Min(BitOperations.Log2((uint)hashes.Length) + 2, 22);
        var (rentedStarts, rentedCopy) = (ArrayPool<int>.Shared.Rent(1 << bits), ArrayPool<ulong>.Shared.Rent(hashes.Length));
        var starts = rentedStarts.AsSpan(0, 1 << bits);
        starts.Clear();
        hashes.CopyTo(rentedCopy);
        var (shift, fullest, total) = (64 - bits, 0, 0);
        foreach (var hash in hashes)
        {
            fullest |= ++starts[(int)(hash >> shift)];
        }

        foreach (ref var start in starts)
        {
            (start, total) = (total, total + start);
        }

        foreach (var hash in rentedCopy.AsSpan(0, hashes.Length))
        {
            hashes[starts[(int)(hash >> shift)]++] = hash;
        }

        ArrayPool<int>.Shared.Return(rentedStarts);
        ArrayPool<ulong>.Shared.Return(rentedCopy);
        if (fullest > LongestInsertion)
        {
            hashes.Sort();
            return;
        }

        for (var i = 1; i < hashes.Length; i++)
        {
            for (var at = i; at > 0 && hashes[at - 1] > hashes[at]; at--)
            {
                (hashes[at - 1], hashes[at]) = (hashes[at], hashes[at - 1]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Overlap(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        var (shared, i, j) = (0, 0, 0);
        while (i < a.Length && j < b.Length)
        {
            var (x, y) = (a[i], b[j]);
            shared += x == y ? 1 : 0;
            i += x <= y ? 1 : 0;
            j += y <= x ? 1 : 0;
        }

        return shared;
    }

    public static double Jaccard(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b) => Jaccard(Overlap(a, b), a.Length, b.Length);

    public static double Jaccard(int shared, int a, int b) => shared == 0 ? 0 : (double)shared / (a + b - shared);
}
