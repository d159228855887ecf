using Seine.Similarity.Matching;
using Seine.Similarity.Text;

namespace Seine.Similarity.Methods;

/// <summary>
/// Texts whose longest paragraphs have the same words, whatever stands around them. After Wang and Chen,
/// "Near-replicas of web pages detection efficient algorithm based on single MD5 fingerprint".
/// </summary>
public sealed record ParagraphsMethod : DuplicateMethod
{
    /// <summary>How many of the longest paragraphs make the fingerprint: at least 1. The default is 3.</summary>
    public int Longest { get; init => field = AtLeastOne(value); } = 3;

    private protected override FormattableString Description => $"paragraphs (the longest {Longest})";

    internal override Matcher Start(Corpus corpus, int held) => new DigestMatcher(corpus, Digest);

    private UInt128? Digest(string text)
    {
        var paragraphs = new List<(int Words, UInt128 Digest)>();
        foreach (var paragraph in Paragraphs.Split(text))
        {
            using var words = new Words(text.AsSpan(paragraph));
            paragraphs.Add((words.Count, Matcher.Digest<ulong>(words.Hashes)));
        }

        UInt128[] longest =
            [.. paragraphs.Where(p => p.Words > 0).Distinct().OrderDescending().Take(Longest).Select(p => p.Digest)];
        return longest.Length == 0 ? null : Matcher.Digest<UInt128>(longest);
    }
}
