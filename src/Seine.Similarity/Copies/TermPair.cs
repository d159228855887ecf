using System.Runtime.InteropServices;
using Seine.Similarity.Text;

namespace Seine.Similarity.Copies;

/// <summary>Two different terms that stand close together, in either order. Pairs outlast rewording and shuffling.</summary>
internal readonly record struct TermPair(ulong Hash, int First, int Second)
{
    private const int Reach = 3;

    public Stretch Stretch => new(First, Second + 1);

    /// <summary>The pairs within a stretch, in the order of their first terms.</summary>
    public static IEnumerable<TermPair> In(Term[] terms, Stretch stretch, int reach = Reach)
    {
        for (var first = stretch.Start; first < stretch.End; first++)
        {
            for (var second = first + 1; second <= first + reach && second < stretch.End; second++)
            {
                if (terms[first].Stem != terms[second].Stem)
                {
                    yield return new TermPair(Mixing.Scramble(terms[first].Stem + terms[second].Stem), first, second);
                }
            }
        }
    }

    public static IEnumerable<TermPair> In(Document document, int reach = Reach) =>
        In(document.Terms, new Stretch(0, document.Terms.Length), reach);
}

/// <summary>Where each pair stands in one text.</summary>
internal sealed class PairPlaces
{
    // Bounds the work that a repetitive text can cause.
    private const int MostPlaces = 16;

    private readonly Dictionary<ulong, (int Last, int Count)> chains = [];
    private readonly List<(Stretch Place, int Previous)> places = [];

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
