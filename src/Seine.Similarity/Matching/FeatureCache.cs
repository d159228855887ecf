namespace Seine.Similarity.Matching;

/// <summary>What the exact check compares, made from a text when needed and kept within a fixed budget of memory.</summary>
internal sealed class FeatureCache<T>(Func<int, T[]> make)
{
    private const long MostItems = 6_000_000;

    private readonly Dictionary<int, T[]> kept = [];
    private (int Id, T[] Features) probed = (-1, []);
    private long items;

    public T[] this[int id]
    {
        get
        {
            if (!kept.TryGetValue(id, out var features))
            {
                features = id == probed.Id ? probed.Features : make(id);
                if ((items += features.Length + 8) > MostItems)
                {
                    kept.Clear();
                    items = features.Length;
                }

                kept[id] = features;
            }

            return features;
        }
    }

    /// <summary>Most texts are probed once and never proposed, so theirs are not kept.</summary>
    public T[] Of(Probe probe) => (probed = probed.Id == probe.Id ? probed : (probe.Id, make(probe.Id))).Features;
}
