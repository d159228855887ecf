using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Seine.Similarity.Fingerprints;

internal sealed class VectorKernel<TLanes, TVector> : Kernel
    where TLanes : ILanes<TVector>
    where TVector : struct
{
    // Each bit is counted in a byte of its own, so a batch must stay under 256 hashes. This one fills vectors of any width.
    private const int Batch = 248;

    public override void CountBits(ReadOnlySpan<ulong> hashes, Span<int> counts)
    {
        for (var at = 0; at < hashes.Length; at += Batch)
        {
            CountBatch(MemoryMarshal.Cast<ulong, uint>(hashes.Slice(at, Math.Min(Batch, hashes.Length - at))), counts);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Minimize(ReadOnlySpan<ulong> shingles, Span<uint> least)
    {
        // Four vectors of multipliers and four of minima stay in registers while the shingles stream past.
        var width = TLanes.Count;
        for (var at = 0; at < MinHashes; at += 4 * width)
        {
            var by = Multipliers.AsSpan(at);
            TVector by0 = TLanes.Load(by), by1 = TLanes.Load(by[width..]);
            TVector by2 = TLanes.Load(by[(2 * width)..]), by3 = TLanes.Load(by[(3 * width)..]);
            TVector min0 = TLanes.Repeat(uint.MaxValue), min1 = min0, min2 = min0, min3 = min0;
            foreach (ref var shingle in MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(shingles), shingles.Length))
            {
                var value = TLanes.Repeat(Unsafe.As<ulong, uint>(ref shingle));
                min0 = TLanes.Min(min0, TLanes.Multiply(value, by0));
                min1 = TLanes.Min(min1, TLanes.Multiply(value, by1));
                min2 = TLanes.Min(min2, TLanes.Multiply(value, by2));
                min3 = TLanes.Min(min3, TLanes.Multiply(value, by3));
            }

            TLanes.Store(min0, least[at..]);
            TLanes.Store(min1, least[(at + width)..]);
            TLanes.Store(min2, least[(at + (2 * width))..]);
            TLanes.Store(min3, least[(at + (3 * width))..]);
        }
    }

    // Byte j of sum i counts bit 8j + i.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountBatch(ReadOnlySpan<uint> halves, Span<int> counts)
    {
        Span<uint> padded = stackalloc uint[TLanes.Count];
        halves[^(halves.Length % TLanes.Count)..].CopyTo(padded);
        var ones = TLanes.Repeat(0x01010101);
        TVector sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        TVector sum4 = default, sum5 = default, sum6 = default, sum7 = default;
        for (var at = 0; at < halves.Length; at += TLanes.Count)
        {
            var bits = TLanes.Load(at + TLanes.Count <= halves.Length ? halves[at..] : padded);
            sum0 = TLanes.AddBits(sum0, bits, 0, ones);
            sum1 = TLanes.AddBits(sum1, bits, 1, ones);
            sum2 = TLanes.AddBits(sum2, bits, 2, ones);
            sum3 = TLanes.AddBits(sum3, bits, 3, ones);
            sum4 = TLanes.AddBits(sum4, bits, 4, ones);
            sum5 = TLanes.AddBits(sum5, bits, 5, ones);
            sum6 = TLanes.AddBits(sum6, bits, 6, ones);
            sum7 = TLanes.AddBits(sum7, bits, 7, ones);
        }

        ReadOnlySpan<ulong> sums =
        [
            TLanes.SumPairs(sum0), TLanes.SumPairs(sum1), TLanes.SumPairs(sum2), TLanes.SumPairs(sum3),
            TLanes.SumPairs(sum4), TLanes.SumPairs(sum5), TLanes.SumPairs(sum6), TLanes.SumPairs(sum7),
        ];
        for (var bit = 0; bit < 64; bit++)
        {
            counts[bit] += (byte)(sums[bit & 7] >> (bit & 56));
        }
    }
}
