namespace Seine.Similarity.Shards;

/// <summary>
/// One shard's share of a collection, after Zhu, Potapova, Alabduljalil, Liu and Yang, "Clustering and load balancing
/// optimization for redundant content removal". The space of lengths is cut in each dimension in turn, at the quantile that
/// gives every shard as many texts. Every shard works out the same cuts by itself.
/// </summary>
internal sealed class LengthPartition
{
    private readonly Lengths low;
    private readonly Lengths high;
    private readonly int shortest;
    private readonly int longest;

    /// <param name="indexes">The texts to share out.</param>
    /// <param name="shard">From 0.</param>
    public LengthPartition(IReadOnlyList<Lengths> lengths, IEnumerable<int> indexes, int shard, int shards)
    {
        var share = indexes.ToArray().AsSpan();
        for (var cut = 0; shards > 1; cut++)
        {
            var (dimension, lower) = (cut % Lengths.Dimensions, shards / 2);
            share.Sort((a, b) => (lengths[a][dimension], a).CompareTo((lengths[b][dimension], b)));
            var at = (int)((long)share.Length * lower / shards);
            share = shard < lower ? share[..at] : share[at..];
            (shard, shards) = shard < lower ? (shard, lower) : (shard - lower, shards - lower);
        }

        share.Sort();
        Held = [.. share];
        var held = Held.Select(index => lengths[index]).DefaultIfEmpty();
        (low, high) = (held.Aggregate(Lengths.Min), held.Aggregate(Lengths.Max));
        (shortest, longest) = (held.Min(length => length.Total), held.Max(length => length.Total));
    }

    /// <summary>In rising order.</summary>
    public int[] Held { get; }

    /// <summary>
    /// Whether a set of these lengths could reach a Jaccard similarity with one held here. In each dimension two sets share at
    /// most the shorter length and cover at least the longer, so unlike the paper's sampled bound this one loses no pair.
    /// </summary>
    public bool MayMatch(Lengths lengths, double threshold)
    {
        var nearest = Lengths.Max(low, Lengths.Min(lengths, high));
        var total = Math.Clamp(lengths.Total, shortest, longest);
        return (double)Lengths.Min(lengths, nearest).Total / Lengths.Max(lengths, nearest).Total >= threshold
            && (double)Math.Min(lengths.Total, total) / Math.Max(lengths.Total, total) >= threshold;
    }
}
