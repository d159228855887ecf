using System.Buffers;
using System.Numerics;

namespace Seine.Similarity.Indexes;

/// <summary>For each position of a slice and each of its values, the slots of the signatures that have it.</summary>
internal sealed class SliceLists
{
    public const int MaxExpansion = 3;

    // A slice gains a bit each time that the collection doubles, which keeps 2^3 to 2^4 slots in a list.
    private const int ListSizeBits = 3;
    private const int PrefetchAhead = 12;

    private readonly Buckets<int>[] slices;
    private readonly BitFlips flips;

    public SliceLists(int bits, int count, Func<int, ReadOnlySpan<ulong>> signatureAt)
    {
        Width = WidthFor(count);
        flips = new BitFlips(Width, MaxExpansion);
        slices = new Buckets<int>[bits / Width];
        var keys = new int[count];
        for (var slice = 0; slice < slices.Length; slice++)
        {
            for (var slot = 0; slot < count; slot++)
            {
                keys[slot] = Key(signatureAt(slot), slice);
            }

            slices[slice] = new Buckets<int>(Width, count, slot => keys[slot], slot => slot);
        }
    }

    public int Width { get; }

    public static int WidthFor(int count) => BitOperations.Log2((uint)count) - ListSizeBits;

    public void Add(int slot, ReadOnlySpan<ulong> signature)
    {
        for (var slice = 0; slice < slices.Length; slice++)
        {
            slices[slice].Add(Key(signature, slice), slot);
        }
    }

    public void Remove(int slot, ReadOnlySpan<ulong> signature)
    {
        for (var slice = 0; slice < slices.Length; slice++)
        {
            slices[slice].Remove(Key(signature, slice), slot);
        }
    }

    /// <summary>
    /// The slots, at most <paramref name="wanted"/>, whose slices are most often near the query's. Null once the lists prove
    /// to hold more entries than there are signatures, since a scan is then the cheaper way.
    /// </summary>
    public List<int>? Propose(ReadOnlySpan<ulong> query, int expansion, int wanted, int count)
    {
        var scores = ArrayPool<ushort>.Shared.Rent(count);
        var met = ArrayPool<int>.Shared.Rent(count + 1);
        try
        {
            scores.AsSpan(0, count).Clear();
            var metCount = Score(query, expansion, scores.AsSpan(0, count), met);
            return metCount < 0 ? null : Best(met.AsSpan(0, metCount), scores, wanted, slices.Length * Weight(0, expansion));
        }
        finally
        {
            ArrayPool<ushort>.Shared.Return(scores);
            ArrayPool<int>.Shared.Return(met);
        }
    }

    // The bits that a slice is known to save over one that was not met, which is taken to be two past the expansion.
    private static int Weight(int flip, int expansion) => expansion + 2 - BitOperations.PopCount((uint)flip);

    private static List<int> Best(ReadOnlySpan<int> met, ushort[] scores, int wanted, int topScore)
    {
        var slotsWithScore = new int[topScore + 1];
        foreach (var slot in met)
        {
            slotsWithScore[scores[slot]]++;
        }

        var (least, ties) = (topScore, wanted);
        while (least > 0 && slotsWithScore[least] < ties)
        {
            ties -= slotsWithScore[least--];
        }

        var best = new List<int>(Math.Min(wanted, met.Length));
        foreach (var slot in met)
        {
            if (scores[slot] > least || (scores[slot] == least && ties-- > 0))
            {
                best.Add(slot);
            }
        }

        return best;
    }

    private int Score(ReadOnlySpan<ulong> query, int expansion, Span<ushort> scores, Span<int> met)
    {
        var masks = flips.Within(expansion);
        var (metCount, budget) = (0, scores.Length);
        for (var slice = 0; slice < slices.Length; slice++)
        {
            var (lists, key) = (slices[slice], Key(query, slice));
            foreach (var mask in masks[..Math.Min(masks.Length, PrefetchAhead)])
            {
                lists.Prefetch(key ^ mask);
            }

            for (var i = 0; i < masks.Length; i++)
            {
                if (i + PrefetchAhead < masks.Length)
                {
                    lists.Prefetch(key ^ masks[i + PrefetchAhead]);
                }

                var list = lists[key ^ masks[i]];
                if ((budget -= list.Length) < 0)
                {
                    return -1;
                }

                var weight = (ushort)Weight(masks[i], expansion);
                foreach (var slot in list)
                {
                    met[metCount] = slot;
                    metCount += scores[slot] == 0 ? 1 : 0;
                    scores[slot] += weight;
                }
            }
        }

        return metCount;
    }

    private int Key(ReadOnlySpan<ulong> signature, int slice)
    {
        var (word, shift) = Math.DivRem(slice * Width, 64);
        var spill = shift + Width > 64 ? signature[word + 1] << (64 - shift) : 0;
        return (int)((signature[word] >> shift) | spill) & ((1 << Width) - 1);
    }
}
