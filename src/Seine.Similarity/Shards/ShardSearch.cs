using Seine.Similarity.Fingerprints;
using Seine.Similarity.Groups;
using Seine.Similarity.Matching;
using Seine.Similarity.Methods;
using Seine.Similarity.Text;

namespace Seine.Similarity.Shards;

/// <summary>One shard's work: index its share of the texts, then look up every text that could match one of them.</summary>
internal static class ShardSearch
{
    // Listing all the matches of a text with thousands of near-copies would take quadratic time and space.
    private const int MostMatches = 16;

    public static ShardResult Run(Corpus whole, DuplicateMethod method, int number, int shards)
    {
        var (lengths, originals, distinct) = Measure(whole, method);
        var partition = new LengthPartition(lengths, distinct, number - 1, shards);
        var held = partition.Held.ToHashSet();
        var visitors = distinct.Where(index => !held.Contains(index) && method switch
        {
            MinHashMethod minHash => partition.MayMatch(lengths[index], minHash.Threshold),
            _ => method is SimHashMethod or ChunksMethod,
        });
        var corpus = whole.Select([.. partition.Held, .. visitors]);
        var result = new ShardResult
        {
            Number = number,
            Shards = shards,
            Held = held.Count,
            Visitors = corpus.Count - held.Count,
            Method = method.ToString(),
            InputDigest = DigestOf(whole),
            Copies = [.. originals.Select((original, index) => new DuplicatePair(original, index, 1))
                .Where(copy => copy.A != copy.B && held.Contains(copy.A))],
        };

        var matcher = method.Start(corpus, held.Count);
        foreach (var probe in corpus.Map("Indexing", matcher.Describe, held.Count))
        {
            matcher.Add(probe);
        }

        foreach (var probe in corpus.Map("Comparing", matcher.Describe))
        {
            var index = corpus.IndexOf(probe.Id);
            var matches = matcher.Search(probe).Where(match => match.Id != probe.Id).Take(MostMatches + 1).ToList();
            if (matches.Count > MostMatches)
            {
                result.Popular.Add(index);
                continue;
            }

            result.Matches.AddRange(
                matches.Select(match => new DuplicatePair(index, corpus.IndexOf(match.Id), match.Similarity)));
        }

        return result;
    }

    /// <summary>Tells whether two runs read the same texts in the same order.</summary>
    public static ulong DigestOf(Corpus whole) => whole.Map("Checking", id => (ulong)Matcher.Digest(whole[id].AsSpan()))
        .Aggregate(0UL, (digest, next) => Mixing.Scramble(digest ^ next));

    // Only Jaccard similarity is bounded by length. For the other methods all lengths are 0, and the cuts fall by position.
    private static (List<Lengths> Lengths, List<int> Originals, List<int> Distinct) Measure(Corpus whole, DuplicateMethod method)
    {
        var matcher = method.Start(whole, held: 0);
        var firsts = new FirstByDigest(matcher);
        var (lengths, originals, distinct) = (new List<Lengths>(whole.Count), new List<int>(whole.Count), new List<int>());
        foreach (var (probe, length) in whole.Map("Measuring", id => (
            matcher.Describe(id),
            method is MinHashMethod minHash ? Lengths.Of(ShingleSet.Make(whole[id], minHash.ShingleWords)) : default)))
        {
            lengths.Add(length);
            originals.Add(firsts.Of(probe));
            if (probe.Digest is not null && originals[^1] == probe.Id)
            {
                distinct.Add(probe.Id);
            }
        }

        return (lengths, originals, distinct);
    }
}
