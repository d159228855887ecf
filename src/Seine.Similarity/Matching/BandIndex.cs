namespace Seine.Similarity.Matching;

/// <summary>Texts under the keys of their bands. A bucket that reaches <paramref name="capacity"/> is no longer used.</summary>
internal sealed class BandIndex(int bands, int expectedKeys, int capacity = int.MaxValue)
{
    private readonly PostingLists[] tables = [.. Enumerable.Range(0, bands).Select(_ => new PostingLists(expectedKeys))];

    /// <summary>The probe's bucket in each band.</summary>
    public ArraySegment<int>[] Buckets(Probe probe)
    {
        var buckets = new ArraySegment<int>[bands];
        for (var band = 0; band < bands; band++)
        {
            buckets[band] = tables[band][(uint)probe.Keys[band]];
        }

        return buckets;
    }

    public bool IsFull(ArraySegment<int> bucket) => bucket.Count >= capacity;

    /// <summary>Returns the texts that cannot be found here for certain any more, because a bucket of theirs is full.</summary>
    public IEnumerable<int> Add(Probe probe)
    {
        List<int>? spilled = null;
        for (var band = 0; band < bands; band++)
        {
            var (table, key) = (tables[band], (uint)probe.Keys[band]);
            var count = table[key].Count;
            if (count < capacity)
            {
                table.Add(key, probe.Id);
            }

            if (count >= capacity - 1)
            {
                (spilled ??= []).AddRange(count < capacity ? table[key] : [probe.Id]);
            }
        }

        return spilled ?? Enumerable.Empty<int>();
    }
}
