using System.Numerics;
using Seine.Similarity.Fingerprints;

namespace Seine.Similarity.Matching;

/// <summary>
/// Proposes every set that may share enough features with another, without ever listing the pairs behind a common feature.
/// Put all features in one order, rarest first. Two sets that share k features share one with at least k - 1 after it in both,
/// so only each set's prefix is indexed, and its commonest features never are.
/// See Xiao, Wang, Lin and Yu, "Efficient similarity joins for near duplicate detection".
/// </summary>
/// <param name="needed">The overlap that sets of two sizes need. It must not fall as a size grows.</param>
/// <param name="neededWithAny">The least overlap that a set of this size needs with any other.</param>
internal sealed class PrefixIndex(
    Corpus corpus, Func<int, ulong[]> setOf, Func<int, int, int> needed, Func<int, int> neededWithAny)
{
    // The smaller set of a pair needs at least the overlap that it would with its equal, which shortens its prefix to a head.
    // So tails are never matched with tails, and texts that share only a template are seldom proposed.
    private readonly PostingLists heads = new();
    private readonly PostingLists tails = new();
    private readonly List<Entry> entries = [];
    private readonly CoarseCounts counts = new(corpus, setOf);
    private readonly SeenTexts visits = new(corpus.Count);
    private readonly ulong[][] parities = new ulong[corpus.Count][];
    private (ulong[] Set, List<(uint Key, int Remaining)> Prefix) last = ([], []);

    /// <param name="set">Sorted.</param>
    public void Add(int id, ulong[] set)
    {
        var head = needed(set.Length, set.Length);
        foreach (var (key, remaining) in Prefix(set))
        {
            (remaining >= head ? heads : tails).Add(key, entries.Count);
            entries.Add(new Entry(id, set.Length, remaining));
            parities[id] ??= Parity(set, (int)BitOperations.RoundUpToPowerOf2((uint)(set.Length / 32) + 1));
        }
    }

    /// <summary>The ids that may match, each once, those that share the rarest features first.</summary>
    public IEnumerable<int> Candidates(Probe probe, ulong[] set)
    {
        visits.Reset();
        var (head, ownParities) = (needed(set.Length, set.Length), new ulong[32][]);
        foreach (var (key, remaining) in Prefix(set))
        {
            foreach (var list in new[] { heads[key], remaining >= head ? tails[key] : ArraySegment<int>.Empty })
            {
                for (var i = 0; i < list.Count && entries[list[i]].Id < probe.Before && probe.LookupBudget-- > 0; i++)
                {
                    var entry = entries[list[i]];
                    if (visits.IsFirst(entry.Id) && MayMatch(set, remaining, entry, ownParities))
                    {
                        yield return entry.Id;
                    }
                }
            }
        }
    }

    // The rarest feature that two sets share is met first, so all the others that they share come after it.
    private bool MayMatch(ulong[] set, int remaining, Entry other, ulong[][] ownParities)
    {
        var (overlap, theirs) = (needed(set.Length, other.Size), parities[other.Id]);
        return Math.Min(remaining, other.Remaining) >= overlap
            && SimHash.Distance(theirs, ownParities[BitOperations.Log2((uint)theirs.Length)] ??= Parity(set, theirs.Length))
                <= set.Length + other.Size - (2 * overlap);
    }

    // Each feature flips one bit, so two sets differ in at least as many features as their parities do in bits.
    private static ulong[] Parity(ulong[] set, int length)
    {
        var parity = new ulong[length];
        foreach (var feature in set)
        {
            parity[(int)(feature >> 7) & (length - 1)] ^= 1UL << (int)(feature >> 1);
        }

        return parity;
    }

    // Each feature of the prefix that another text may have, with the number of features from it to the end.
    private List<(uint Key, int Remaining)> Prefix(ulong[] set)
    {
        if (set == last.Set)
        {
            return last.Prefix;
        }

        var ranks = Array.ConvertAll(set, feature => counts[feature]);
        Span<int> places = stackalloc int[byte.MaxValue + 2];
        foreach (var rank in ranks)
        {
            places[rank + 1]++;
        }

        for (var rank = 1; rank < places.Length; rank++)
        {
            places[rank] += places[rank - 1];
        }

        var (alone, ordered) = (places[2], new ulong[set.Length]);
        for (var i = 0; i < set.Length; i++)
        {
            ordered[places[ranks[i]]++] = set[i];
        }

        last = (set, []);
        for (var (i, least) = (alone, Math.Max(1, neededWithAny(set.Length))); set.Length - i >= least; i++)
        {
            last.Prefix.Add(((uint)(ordered[i] >> 16), set.Length - i));
        }

        return last.Prefix;
    }

    private readonly record struct Entry(int Id, int Size, int Remaining);
}
