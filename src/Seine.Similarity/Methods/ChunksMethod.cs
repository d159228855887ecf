using System.Runtime.InteropServices;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Matching;
using Seine.Similarity.Text;

namespace Seine.Similarity.Methods;

/// <summary>
/// Texts that are equal or share a number of chunks, however much else they hold. Every such pair is found.
/// After Shivakumar and Garcia-Molina, "Finding near-replicas of documents on the web".
/// </summary>
public sealed record ChunksMethod : DuplicateMethod
{
    /// <summary>How many distinct chunks two texts must share: at least 1. The default is 5.</summary>
    public int MinShared { get; init => field = AtLeastOne(value); } = 5;

    /// <summary>What a chunk is: by default a sentence. One with no letter, such as a list's number, is left out.</summary>
    public ChunkUnit Unit { get; init; }

    private protected override FormattableString Description => $"chunks ({MinShared} shared, by {Unit})";

    internal override Matcher Start(Corpus corpus, int held) => new ChunkMatcher(corpus, ChunksOf, MinShared);

    internal ulong[] ChunksOf(string text)
    {
        var chunks = new List<ulong>();
        var ranges = Unit switch
        {
            ChunkUnit.Line => Paragraphs.Split(text, everyLine: true),
            ChunkUnit.Paragraph => Paragraphs.Split(text),
            _ => Sentences.Split(text),
        };
        foreach (var range in ranges)
        {
            using var words = new Words(text.AsSpan(range));
            for (var i = 0; i < words.Count; i++)
            {
                if (words[i].ContainsAnyExceptInRange((byte)'0', (byte)'9'))
                {
                    chunks.Add((ulong)Matcher.Digest<ulong>(words.Hashes));
                    break;
                }
            }
        }

        return [.. HashSets.Distinct(CollectionsMarshal.AsSpan(chunks))];
    }
}

/// <summary>What <see cref="ChunksMethod"/> cuts a text into.</summary>
public enum ChunkUnit
{
    /// <summary>Up to a closing mark or a blank line.</summary>
    Sentence,

    /// <summary>Up to a line break.</summary>
    Line,

    /// <summary>Up to a blank or indented line. In a text with neither, a line.</summary>
    Paragraph,
}
