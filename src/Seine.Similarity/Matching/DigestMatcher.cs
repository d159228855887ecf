namespace Seine.Similarity.Matching;

/// <summary>Texts match when their digests are equal.</summary>
internal sealed class DigestMatcher(Corpus corpus, Func<string, UInt128?> digest, bool compareTexts = false) : Matcher
{
    public override Probe Describe(int id) => new(id, digest(corpus[id]));

    public override bool ConfirmsCopy(int id, int original) => !compareTexts || corpus[id] == corpus[original];
}
