namespace Seine.Similarity.Copies;

/// <summary>The relative frequency model of Shivakumar and Garcia-Molina's SCAM.</summary>
/// <remarks>
/// A word is close when f(R)/f(S) + f(S)/f(R) is under ε. The share of R that is in S is the sum of f(R)·f(S) over close
/// words, divided by the sum of f(R)² over all words. The score is the greater of the two shares, and at most 1.
/// </remarks>
internal sealed class RelativeFrequency(Document document)
{
    private const double Epsilon = 2.5;

    private readonly Dictionary<ulong, double> frequencies = Frequencies(document);

    public double Compare(Document source)
    {
        var theirs = Frequencies(source);
        var shared = theirs.Sum(word =>
            frequencies.TryGetValue(word.Key, out var mine) && (mine / word.Value) + (word.Value / mine) < Epsilon
                ? mine * word.Value
                : 0);
        return shared == 0 ? 0 : Math.Min(1, shared / Math.Min(SumOfSquares(frequencies), SumOfSquares(theirs)));
    }

    private static double SumOfSquares(Dictionary<ulong, double> frequencies) => frequencies.Values.Sum(count => count * count);

    private static Dictionary<ulong, double> Frequencies(Document text) =>
        text.Terms.CountBy(term => term.Stem).ToDictionary(word => word.Key, word => (double)word.Value);
}
