namespace Seine.Similarity.Matching;

/// <summary>
/// Proposes every set that may share enough features with another, without ever listing the pairs behind a common feature.
/// Put all features in one order, rarest first. Two sets that share k features share one with at least k - 1 after it in both,
/// so only each set's prefix is indexed, and its commonest features never are.
/// See Xiao, Wang, Lin and Yu, "Efficient similarity joins for near duplicate detection".
/// </summary>
/// <param name="needed">The overlap that sets of two sizes need. It must not fall as a size grows.</param>
/// <param name="neededWithAny">The least overlap that a set of this size needs with any other.</param>
internal sealed class PrefixIndex(CoarseCounts counts, Func<int, int, int> needed, Func<int, int> neededWithAny)
{
    // The smaller set of a pair needs at least the overlap that it would with its equal, which shortens its prefix to a head.
    // So tails are never matched with tails, and texts that share only a template are never proposed.
    private readonly PostingLists heads = new();
    private readonly PostingLists tails = new();
    private readonly List<Entry> entries = [];

    /// <param name="set">Sorted.</param>
    public void Add(int id, ulong[] set)
    {
        foreach (var (key, rest) in Prefix(set))
        {
            (rest >= needed(set.Length, set.Length) ? heads : tails).Add(key, entries.Count);
            entries.Add(new Entry(id, set.Length, rest));
        }
    }

    /// <summary>The ids that may match. One may come more than once.</summary>
    public IEnumerable<int> Candidates(Probe probe, ulong[] set)
    {
        foreach (var (key, rest) in Prefix(set))
        {
            var inHead = rest >= needed(set.Length, set.Length);
            foreach (var list in new[] { heads[key], inHead ? tails[key] : ArraySegment<int>.Empty })
            {
                for (var i = 0; i < list.Count && entries[list[i]] is var entry && entry.Id < probe.Before; i++)
                {
                    if (Math.Min(rest, entry.Rest) >= needed(set.Length, entry.Size))
                    {
                        yield return entry.Id;
                    }
                }
            }
        }
    }

    // Each feature of the prefix that another text may have, with the number of features from it to the end.
    private List<(uint Key, int Remaining)> Prefix(ulong[] set)
    {
        var order = new long[set.Length];
        for (var i = 0; i < set.Length; i++)
        {
            order[i] = ((long)counts[set[i]] << 32) | (uint)i;
        }

        Array.Sort(order);
        var prefix = new List<(uint, int)>();
        for (var (i, least) = (0, Math.Max(1, neededWithAny(set.Length))); set.Length - i >= least; i++)
        {
            if (order[i] >> 32 > 1)
            {
                prefix.Add(((uint)(set[(int)order[i]] >> 16), set.Length - i));
            }
        }

        return prefix;
    }

    private readonly record struct Entry(int Id, int Size, int Rest);
}
