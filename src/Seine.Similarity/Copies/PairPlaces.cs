using System.Runtime.InteropServices;

namespace Seine.Similarity.Copies;

/// <summary>Where each pair stands in one text.</summary>
internal sealed class PairPlaces
{
    // Bounds the work that a repetitive text can cause.
    private const int MostPlaces = 16;

    private readonly Dictionary<ulong, (int Last, int Count)> chains = [];
    private readonly List<(Extent Place, int Previous)> places = [];

    public PairPlaces(Document document)
    {
        foreach (var pair in TermPair.In(document))
        {
            ref var chain = ref CollectionsMarshal.GetValueRefOrAddDefault(chains, pair.Hash, out var known);
            if (chain.Count < MostPlaces)
            {
                places.Add((pair.Stretch, known ? chain.Last : -1));
                chain = (places.Count - 1, chain.Count + 1);
            }
        }
    }

    /// <summary>The regions in which this text and a source have many pairs in common.</summary>
    public List<Region> SharedWith(Document source, RegionJoiner joiner)
    {
        foreach (var pair in TermPair.In(source))
        {
            for (var at = chains.TryGetValue(pair.Hash, out var chain) ? chain.Last : -1; at >= 0; at = places[at].Previous)
            {
                joiner.Add(new Region(places[at].Place, pair.Stretch, 1));
            }
        }

        return joiner.Finish();
    }
}
