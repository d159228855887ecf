using Seine.Similarity.Fingerprints;
using Seine.Similarity.Text;

namespace Seine.Similarity.Matching;

/// <summary>Texts match when they share a band, their signatures are close, and their exact cosine is high enough.</summary>
internal sealed class SimHashMatcher : Matcher
{
    private readonly Corpus corpus;
    private readonly Func<string, Term[]> termsOf;
    private readonly double threshold;
    private readonly int length;
    private readonly int mostDistance;
    private readonly Bands bands;
    private readonly BandIndex index;
    private readonly FeatureCache<Term> vectors;
    private readonly SeenTexts visits;
    private readonly ulong[][] signatures;

    public SimHashMatcher(Corpus corpus, Func<string, Term[]> termsOf, double threshold, int bits)
    {
        (this.corpus, this.termsOf, this.threshold, length) = (corpus, termsOf, threshold, SimHash.Length(bits));
        var agreement = 1 - (Math.Acos(threshold) / Math.PI);
        mostDistance = bits - Bands.LeastAgreements(agreement, bits);
        bands = Bands.For(agreement, bits, mostRows: 32);
        index = new BandIndex(bands.Count, expectedKeys: 0);
        vectors = new FeatureCache<Term>(id => termsOf(corpus[id]));
        (visits, signatures) = (new SeenTexts(corpus.Count), new ulong[corpus.Count][]);
    }

    public override Probe Describe(int id)
    {
        var text = corpus[id];
        var (terms, signature, keys) = (termsOf(text), new ulong[length], new ulong[bands.Count]);
        TermVectors.Sign(terms, signature);
        for (var band = 0; band < keys.Length; band++)
        {
            var (word, bit) = Math.DivRem(band * bands.Rows, 64);
            var window = new UInt128(signature[Math.Min(word + 1, length - 1)], signature[word]);
            keys[band] = Mixing.Scramble((ulong)(window >> bit) << (64 - bands.Rows), band);
        }

        return new Probe(id, terms.Length == 0 ? null : Digest(text.AsSpan())) { Signature = signature, Keys = keys };
    }

    public override IEnumerable<Match> Search(Probe probe)
    {
        visits.Reset();
        foreach (var bucket in index.Buckets(probe))
        {
            for (var i = 0; i < bucket.Count && bucket[i] is var id && id < probe.Before; i++)
            {
                if (visits.IsFirst(id) && SimHash.Distance(probe.Signature, signatures[id]) <= mostDistance
                    && TermVectors.Cosine(vectors.Of(probe), vectors[id]) is var similarity && similarity >= threshold)
                {
                    yield return new Match(id, similarity);
                }
            }
        }
    }

    public override void Add(Probe probe)
    {
        signatures[probe.Id] = probe.Signature;
        index.Add(probe);
    }
}
