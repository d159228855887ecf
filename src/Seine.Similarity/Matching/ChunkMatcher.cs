using Seine.Similarity.Fingerprints;
using Seine.Similarity.Text;

namespace Seine.Similarity.Matching;

/// <summary>Texts match when they share enough chunks. Their similarity is the Jaccard similarity of their chunks.</summary>
internal sealed class ChunkMatcher(Corpus corpus, Func<string, ulong[]> chunksOf, int leastShared) : Matcher
{
    private readonly FeatureCache<ulong> sets = new(id => chunksOf(corpus[id]));

    private PrefixIndex Index =>
        field ??= new PrefixIndex(corpus, id => chunksOf(corpus[id]), (_, _) => leastShared, _ => leastShared);

    public override Probe Describe(int id)
    {
        var text = corpus[id];
        using var words = new Words(text);
        return new Probe(id, words.Count == 0 ? null : Digest(text.AsSpan())) { Keys = chunksOf(text) };
    }

    public override IEnumerable<Match> Search(Probe probe)
    {
        foreach (var id in Index.Candidates(probe, probe.Keys))
        {
            if (HashSets.Overlap(probe.Keys, sets[id]) is var shared && shared >= leastShared)
            {
                yield return new Match(id, HashSets.Jaccard(shared, probe.Keys.Length, sets[id].Length));
            }
        }
    }

    public override void Add(Probe probe) => Index.Add(probe.Id, probe.Keys);
}
