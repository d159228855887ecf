using Seine.Similarity.Text;

namespace Seine.Focus;

/// <summary>A text as the hashes of its stemmed words, less the English stop words and bare numbers.</summary>
internal static class Terms
{
    // A page's subject is plain well before this many characters.
    private const int LongestRead = 50_000;

    public static List<ulong> Of(string? text)
    {
        using var words = new Words(text.AsSpan(0, Math.Min(text?.Length ?? 0, LongestRead)));
        var terms = new List<ulong>(words.Count);
        for (var i = 0; i < words.Count; i++)
        {
            if (!StopWords.Contains(words.Hashes[i]) && words[i].ContainsAnyExceptInRange((byte)'0', (byte)'9'))
            {
                terms.Add(Words.Hash(PorterStemmer.Stem(words[i])));
            }
        }

        return terms;
    }

    /// <summary>Each term with the logarithm of its count, scaled to a vector of length 1.</summary>
    public static Dictionary<ulong, double> Vector(string text)
    {
        var weights = Of(text).CountBy(term => term).Select(term => (term.Key, Weight: 1 + Math.Log(term.Value))).ToList();
        var length = Math.Sqrt(weights.Sum(term => term.Weight * term.Weight));
        return weights.ToDictionary(term => term.Key, term => term.Weight / length);
    }
}
