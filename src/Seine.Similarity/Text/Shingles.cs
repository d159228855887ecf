using System.Runtime.CompilerServices;

namespace Seine.Similarity.Text;

/// <summary>A shingle is a run of consecutive words. A text too short for one is its own single shingle.</summary>
internal static class Shingles
{
    public const int DefaultWidth = 5;

    /// <summary>
    /// Overwrites word hashes with the hashes of their shingles, in the order of the text, and returns those.
    /// Every one is odd, so that no MinHash multiplier can take it to zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<ulong> Replace(Span<ulong> words, int width)
    {
        if (words.IsEmpty)
        {
            return words;
        }

        width = Math.Min(width, words.Length);
        var (rolling, oldest) = (0UL, 1UL);
        foreach (var word in words[..(width - 1)])
        {
            rolling = (rolling + word) * Mixing.Golden;
            oldest *= Mixing.Golden;
        }

        var newest = words[(width - 1)..];
        var shingles = words[..newest.Length];
        for (var i = 0; i < shingles.Length; i++)
        {
            var shingle = rolling + newest[i];
            rolling = (shingle - (shingles[i] * oldest)) * Mixing.Golden;
            shingles[i] = (shingle ^ (shingle >> 32)) | 1;
        }

        return shingles;
    }
}
