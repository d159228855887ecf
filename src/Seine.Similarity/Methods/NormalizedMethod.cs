using Seine.Similarity.Matching;
using Seine.Similarity.Text;

namespace Seine.Similarity.Methods;

/// <summary>Texts that are equal without their case, punctuation, English stop words and English suffixes.</summary>
public sealed record NormalizedMethod : DuplicateMethod
{
    private protected override FormattableString Description => $"normalized";

    internal override Matcher Start(Corpus corpus, int held) => new DigestMatcher(corpus, Digest);

    private static UInt128? Digest(string text)
    {
        using var words = new Words(text);
        var stems = StopWords.Drop(words, (word, _) => Words.Hash(PorterStemmer.Stem(word)));
        return stems.IsEmpty ? null : Matcher.Digest<ulong>(stems);
    }
}
