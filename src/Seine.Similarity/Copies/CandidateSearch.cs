using System.Runtime.InteropServices;

namespace Seine.Similarity.Copies;

/// <summary>An entry of the index: two neighboring terms of a text, and the term after them.</summary>
/// <param name="Key">The pair in the high bits and the third term in the low, so that a pair is a range of keys.</param>
/// <param name="Text">The text's number in the store.</param>
/// <param name="Place">The place of the first term.</param>
internal readonly record struct Posting(long Key, long Text, int Place) : IComparable<Posting>
{
    public int CompareTo(Posting other) => Key == other.Key ? Text.CompareTo(other.Text) : Key.CompareTo(other.Key);
}

/// <summary>Reads the first <paramref name="limit"/> postings with keys in a range, in the order of key and text.</summary>
internal delegate List<Posting> PostingReader(long firstKey, long lastKey, int limit);

/// <summary>Proposes the stored texts that a text may have copied, in a bounded number of reads however many they are.</summary>
/// <remarks>
/// Each look-up reads a bounded number of postings. A pair that is too common to read is asked for again with its third term.
/// If that is common too, the oldest texts that have it answer for the rest, which is enough to recognise boilerplate.
/// </remarks>
internal static class CandidateSearch
{
    private const int MostOfPair = 16;
    private const int MostOfTriple = 64;
    private const int MostUsesOfPair = 16;
    private const int Gap = 20;
    private const float LeastWeight = 3;
    private const float WeightOfRuns = 0.3f;
    private const long ThirdTerm = (1 << 12) - 1;

    public static IEnumerable<Posting> PostingsOf(Document document, long text) => TermPair.In(document, mostApart: 1)
        .Select(pair => new Posting(KeyOf(document, pair), text, pair.First))
        .DistinctBy(posting => posting.Key);

    /// <summary>What each text has in common with a document. A triple weighs 1, and a pair less the commoner it is.</summary>
    public static List<(long Text, Region Region)> Hits(Document document, PostingReader read)
    {
        var hits = new List<(long Text, Region Region)>();
        var pairs = TermPair.In(document).Select(pair => (Key: KeyOf(document, pair), pair.First, pair.Second)).ToArray();
        Array.Sort(pairs);
        var (ofPair, uses) = (new List<Posting>(), 0);
        for (var at = 0; at < pairs.Length; at++)
        {
            var (key, first, second) = pairs[at];
            if (at == 0 || (key | ThirdTerm) != (pairs[at - 1].Key | ThirdTerm))
            {
                (ofPair, uses) = (read(key & ~ThirdTerm, key | ThirdTerm, MostOfPair + 1), 0);
            }

            var isRare = ofPair.Count <= MostOfPair;
            if ((isRare || second == first + 1) && ++uses <= MostUsesOfPair)
            {
                var most = document.Terms[first].IsRun ? WeightOfRuns : 1;
                foreach (var posting in isRare ? ofPair : read(key, key, MostOfTriple))
                {
                    var weight = posting.Key == key ? most : most / MathF.Sqrt(ofPair.Count);
                    hits.Add((posting.Text, new Region(new(first, second + 1), new(posting.Place, posting.Place + 2), weight)));
                }
            }
        }

        return hits;
    }

    /// <summary>The texts whose hits crowd together somewhere, as those of a passage do.</summary>
    public static IEnumerable<long> WithPassages(List<(long Text, Region Region)> hits)
    {
        // In a large store nearly all hits are lone ones by chance, so they are dropped before any are grouped.
        var weights = Weights(hits);
        return hits.FindAll(hit => (float)weights[hit.Text] >= LeastWeight)
            .GroupBy(hit => hit.Text, hit => hit.Region).Where(Crowd).Select(text => text.Key);
    }

    /// <summary>The texts with the most hits, wherever they fall.</summary>
    public static IEnumerable<long> MostAlike(List<(long Text, Region Region)> hits, int count) =>
        Weights(hits).OrderByDescending(text => text.Value).Take(count).Select(text => text.Key);

    private static Dictionary<long, double> Weights(List<(long Text, Region Region)> hits)
    {
        var weights = new Dictionary<long, double>(hits.Count);
        hits.ForEach(hit => CollectionsMarshal.GetValueRefOrAddDefault(weights, hit.Text, out _) += hit.Region.Weight);
        return weights;
    }

    private static bool Crowd(IEnumerable<Region> hits)
    {
        var joiner = new RegionJoiner(Gap, LeastWeight);
        var last = default(Region);
        foreach (var hit in hits.OrderBy(hit => hit.There.Start).ThenByDescending(hit => hit.Weight))
        {
            // A pair of the source counts once, however often the document repeats it nearby.
            joiner.Add(hit.There == last.There && hit.Here.GapTo(last.Here) <= Gap ? hit with { Weight = 0 } : hit);
            last = hit;
        }

        return joiner.Finish().Count > 0;
    }

    // Forty-seven bits leave a store sixteen of its own in a positive number.
    private static long KeyOf(Document document, TermPair pair) => ((long)(pair.Hash >> 17) & ~ThirdTerm)
        | (pair.Second + 1 < document.Terms.Length ? (long)document.Terms[pair.Second + 1].Stem & ThirdTerm : 0);
}
