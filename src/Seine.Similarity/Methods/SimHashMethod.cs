using System.Runtime.InteropServices;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Matching;

namespace Seine.Similarity.Methods;

/// <summary>
/// Texts that use the same words in about the same proportions, in any order and English stop words aside.
/// SimHash bands propose pairs, and the exact cosine decides.
/// </summary>
public sealed record SimHashMethod : DuplicateMethod
{
    /// <summary>The least cosine: above 0 and at most 1. The default is 0.8.</summary>
    public double Threshold { get; init => field = Sketcher.CheckThreshold(value); } = Sketcher.DefaultThreshold;

    /// <summary>A multiple of 64, up to the default of 1,024. Fewer take less memory and propose more false pairs.</summary>
    public int Bits { get; init => field = SimHash.Length(value) * 64; } = SimHash.MaxBits;

    /// <summary>What a word weighs. The default is its count.</summary>
    public WordWeights Weights { get; init; }

    /// <summary>How a word is hashed.</summary>
    public WordHash WordHash { get; init; }

    private protected override FormattableString Description =>
        $"simhash (threshold {Threshold}, {Bits} bits, {Weights} weights, {WordHash} hash)";

    internal override Matcher Start(Corpus corpus, int held) =>
        new SimHashMatcher(corpus, Weights == WordWeights.TfIdf ? WeighByRarity(corpus.Whole) : Count, Threshold, Bits);

    private Term[] Count(string text) => TermVectors.Count(text, WordHash);

    private Func<string, Term[]> WeighByRarity(Corpus corpus)
    {
        var textsWith = new Dictionary<ulong, int>();
        foreach (var term in corpus.Map("Weighing", id => Count(corpus[id])).SelectMany(terms => terms))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(textsWith, term.Hash, out _)++;
        }

        return text => Array.ConvertAll(Count(text), term =>
            term with { Weight = term.Weight * (1 + Math.Log((1.0 + corpus.Count) / (1 + textsWith[term.Hash]))) });
    }
}

/// <summary>What a word weighs in <see cref="SimHashMethod"/>.</summary>
public enum WordWeights
{
    /// <summary>The number of times that it occurs in the text.</summary>
    Counts,

    /// <summary>Its count times 1 + ln((1 + texts) / (1 + texts that have it)), so that rare words decide.</summary>
    TfIdf,
}
