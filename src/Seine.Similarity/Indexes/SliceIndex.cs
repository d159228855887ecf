namespace Seine.Similarity.Indexes;

/// <summary>
/// Finds the signatures nearest to a query by Hamming distance, approximately. Searches may run at once; a change must run
/// alone.
/// </summary>
/// <remarks>
/// After Chappell, Geva and Zuccon, "Approximate Nearest-Neighbour Search with Inverted Signature Slice Lists". The lists
/// propose candidates and their true distances rank them, so a neighbor may be missed but a distance is never wrong.
/// </remarks>
public sealed class SliceIndex
{
    private const int MostBits = 4096;
    private const int PrefetchAhead = 16;

    // Below this a scan is exact and hardly slower than the lists.
    private const int LeastForLists = 1 << 15;

    // Signatures lie densely in slots, so that a scan reads memory in order; a removal moves the last into the hole.
    private const int BlockShift = 10;
    private readonly List<ulong[]> blocks = [];
    private readonly List<int> ids = [];
    private readonly Dictionary<int, int> slots = [];
    private readonly int words;
    private SliceLists? lists;

    /// <summary>Makes an empty index for signatures of <paramref name="bits"/> bits: a multiple of 64, up to 4,096.</summary>
    public SliceIndex(int bits)
    {
        if (bits is <= 0 or > MostBits || bits % 64 != 0)
        {
            throw new ArgumentOutOfRangeException(nameof(bits), bits, $"Give a multiple of 64, up to {MostBits}.");
        }

        words = bits / 64;
    }

    /// <summary>
    /// Makes an index of signatures that lie back to back, faster than adding them one by one. Each one's id is its position.
    /// </summary>
    public SliceIndex(int bits, ReadOnlySpan<ulong> signatures)
        : this(bits)
    {
        for (var start = 0; start < signatures.Length; start += words)
        {
            Store(Count, signatures[start..Math.Min(start + words, signatures.Length)]);
        }

        RebuildIfOutgrown();
    }

    /// <summary>The number of signatures.</summary>
    public int Count => ids.Count;

    /// <summary>Adds a signature, in place of any that has this id.</summary>
    public void Add(int id, ReadOnlySpan<ulong> signature)
    {
        Store(id, signature);
        lists?.Add(Count - 1, signature);
        RebuildIfOutgrown();
    }

    /// <summary>Removes the signature with this id, and returns whether there was one.</summary>
    public bool Remove(int id)
    {
        if (!slots.Remove(id, out var slot))
        {
            return false;
        }

        var last = Count - 1;
        lists?.Remove(slot, At(slot));
        if (slot != last)
        {
            lists?.Remove(last, At(last));
            lists?.Add(slot, At(last));
            At(last).CopyTo(At(slot));
            ids[slot] = ids[last];
            slots[ids[slot]] = slot;
        }

        ids.RemoveAt(last);
        return true;
    }

    /// <summary>About the <paramref name="count"/> nearest signatures, nearest first.</summary>
    /// <param name="expansion">The bits by which a slice may differ, from 0 to 3. More is slower and surer.</param>
    public IReadOnlyList<Neighbor> Search(ReadOnlySpan<ulong> signature, int count, int expansion = 1) =>
        Search(signature, count, expansion, candidatesEach: 100);

    /// <param name="candidatesEach">How many signatures are ranked for each one that is returned.</param>
    internal IReadOnlyList<Neighbor> Search(ReadOnlySpan<ulong> signature, int count, int expansion, int candidatesEach)
    {
        CheckLength(signature);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfNegative(expansion);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(expansion, SliceLists.MaxExpansion);

        // Ranking a candidate costs what scanning four does, so a small index affords fewer.
        var wanted = (int)Math.Min(Count, Math.Min(Count / 32, 7000) + ((long)candidatesEach * count));
        if (lists?.Propose(signature, expansion, wanted, Count) is not { } candidates || candidates.Count < count)
        {
            return Scan(signature, count);
        }

        var nearest = new Nearest(count);
        for (var i = 0; i < candidates.Count; i++)
        {
            var ahead = candidates[Math.Min(i + PrefetchAhead, candidates.Count - 1)];
            CpuCache.Prefetch(blocks[ahead >> BlockShift], Offset(ahead));
            var distance = HammingDistance.Between(signature, At(candidates[i]));
            if (distance <= nearest.Bound)
            {
                nearest.Offer(ids[candidates[i]], distance);
            }
        }

        return nearest.InOrder();
    }

    /// <summary>Exactly the <paramref name="count"/> nearest signatures, nearest first, by comparing with every one.</summary>
    public IReadOnlyList<Neighbor> Scan(ReadOnlySpan<ulong> signature, int count)
    {
        CheckLength(signature);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        var nearest = new Nearest(count);
        for (var first = 0; first < Count; first += 1 << BlockShift)
        {
            ReadOnlySpan<ulong> block = blocks[first >> BlockShift];
            for (var i = 0; i < Math.Min(1 << BlockShift, Count - first); i++)
            {
                var distance = HammingDistance.Between(signature, block.Slice(i * signature.Length, signature.Length));
                if (distance <= nearest.Bound)
                {
                    nearest.Offer(ids[first + i], distance);
                }
            }
        }

        return nearest.InOrder();
    }

    private Span<ulong> At(int slot) => blocks[slot >> BlockShift].AsSpan(Offset(slot), words);

    private int Offset(int slot) => (slot & ((1 << BlockShift) - 1)) * words;

    private void Store(int id, ReadOnlySpan<ulong> signature)
    {
        CheckLength(signature);
        Remove(id);
        if (Count >> BlockShift == blocks.Count)
        {
            blocks.Add(new ulong[words << BlockShift]);
        }

        signature.CopyTo(At(Count));
        slots.Add(id, Count);
        ids.Add(id);
    }

    private void RebuildIfOutgrown()
    {
        if (Count >= LeastForLists && SliceLists.WidthFor(Count) > (lists?.Width ?? 0))
        {
            // Lets the old lists be collected while the new ones are built.
            lists = null;
            lists = new SliceLists(words * 64, Count, slot => At(slot));
        }
    }

    private void CheckLength(ReadOnlySpan<ulong> signature)
    {
        if (signature.Length != words)
        {
            throw new ArgumentException(
                $"This index holds signatures of {words * 64} bits, not {signature.Length * 64}.", nameof(signature));
        }
    }

    /// <summary>The best few of many neighbors. Of two at one distance, the lower id is the better.</summary>
    private sealed class Nearest(int count)
    {
        private readonly PriorityQueue<Neighbor, long> worstFirst = new();

        /// <summary>No neighbor further than this can be kept.</summary>
        public int Bound { get; private set; } = int.MaxValue;

        public void Offer(int id, int distance)
        {
            worstFirst.Enqueue(new Neighbor(id, distance), -(((long)distance << 32) + id));
            if (worstFirst.Count > count)
            {
                worstFirst.Dequeue();
                Bound = worstFirst.Peek().Distance;
            }
        }

        public Neighbor[] InOrder() =>
            [.. worstFirst.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];
    }
}
