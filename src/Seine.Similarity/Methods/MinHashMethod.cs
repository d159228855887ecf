using Seine.Similarity.Fingerprints;
using Seine.Similarity.Matching;
using Seine.Similarity.Text;

namespace Seine.Similarity.Methods;

/// <summary>Texts that share most of their runs of words. MinHash bands propose pairs, and exact Jaccard decides.</summary>
public sealed record MinHashMethod : DuplicateMethod
{
    /// <summary>The least Jaccard similarity: above 0 and at most 1. The default is 0.8.</summary>
    public double Threshold { get; init => field = Sketcher.CheckThreshold(value); } = Sketcher.DefaultThreshold;

    /// <summary>Words in a run, from 1 to 255. The default is 5.</summary>
    public int ShingleWords { get; init => field = Sketcher.CheckShingleWords(value); } = Shingles.DefaultWidth;

    private protected override FormattableString Description => $"minhash (threshold {Threshold}, {ShingleWords}-word shingles)";

    internal override Matcher Start(Corpus corpus, int held) =>
        new MinHashMatcher(corpus, new Sketcher(Threshold, ShingleWords), held);
}
