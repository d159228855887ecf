using Seine.Similarity.Text;

namespace Seine.Similarity.Fingerprints;

/// <summary>The distinct runs of consecutive words in a text: what the exact check of two texts compares.</summary>
public sealed class ShingleSet
{
    private readonly ulong[] hashes;

    /// <param name="width">Words in a shingle. A text with fewer is its own single shingle.</param>
    public ShingleSet(ReadOnlySpan<char> text, int width = Shingles.DefaultWidth)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        hashes = Make(text, width);
    }

    /// <summary>The number of distinct shingles.</summary>
    public int Count => hashes.Length;

    internal ReadOnlySpan<ulong> Hashes => hashes;

    /// <summary>The shingles in both texts over those in either, from 0 to 1. A text with no words resembles none.</summary>
    public double Jaccard(ShingleSet other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return HashSets.Jaccard(hashes, other.hashes);
    }

    internal static ulong[] Make(ReadOnlySpan<char> text, int width)
    {
        using var words = new Words(text);
        return [.. HashSets.Distinct(Shingles.Replace(words.Hashes, width))];
    }
}
