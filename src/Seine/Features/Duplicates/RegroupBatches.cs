using System.Runtime.InteropServices;

namespace Seine.Duplicates;

/// <summary>
/// Splits the texts that settling must look at into batches that cannot affect each other, so that only one batch is in memory
/// at a time. Texts stay together if they share a band key or a group.
/// </summary>
internal sealed class RegroupBatches(ContentStore store)
{
    private const int LeastSize = 4_096;

    // A disjoint-set forest. A text that is no key is a root.
    private readonly Dictionary<long, long> parents = [];

    public IEnumerable<List<long>> Find(CancellationToken cancellation)
    {
        var suspects = store.Suspects();
        Connect(suspects, cancellation);
        var (batch, lastRoot) = (new List<long>(), 0L);
        foreach (var (root, text) in suspects.Select(text => (RootOf(text), text)).Order())
        {
            if (root != lastRoot && batch.Count >= LeastSize)
            {
                yield return batch;
                batch = [];
            }

            batch.Add(text);
            lastRoot = root;
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    private void Connect(IReadOnlyList<long> suspects, CancellationToken cancellation)
    {
        // Each is 36 bits of a key above a suspect's place.
        const int PlaceBits = 28;
        const ulong Place = (1 << PlaceBits) - 1;
        List<ulong> entries = [];
        foreach (var (place, text) in suspects.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var placement = store.Find(text)!;
            entries.EnsureCapacity(suspects.Count * placement.Sketch!.BandKeys.Length);
            Unite(text, placement.DuplicateOf ?? text);
            foreach (var key in placement.Sketch.BandKeys)
            {
                entries.Add((key << PlaceBits) | (uint)place);
            }
        }

        CollectionsMarshal.AsSpan(entries).Sort();
        for (var i = 0; i < entries.Count; i++)
        {
            var (key, text) = (entries[i] >> PlaceBits, suspects[(int)(entries[i] & Place)]);
            if (i > 0 && entries[i - 1] >> PlaceBits == key)
            {
                Unite(text, suspects[(int)(entries[i - 1] & Place)]);
                continue;
            }

            foreach (var winner in store.Bucket(key))
            {
                Unite(text, winner);
            }
        }
    }

    private void Unite(long a, long b)
    {
        if ((RootOf(a), RootOf(b)) is var (x, y) && x != y)
        {
            parents[Math.Max(x, y)] = Math.Min(x, y);
        }
    }

    private long RootOf(long text)
    {
        while (parents.TryGetValue(text, out var parent))
        {
            text = parents[text] = parents.GetValueOrDefault(parent, parent);
        }

        return text;
    }
}
