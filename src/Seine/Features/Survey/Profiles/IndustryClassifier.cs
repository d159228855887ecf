using Seine.Focus;

namespace Seine.Profiles;

/// <summary>
/// Rocchio's classifier over many classes: a text goes to the industry whose examples' mean is nearest to it. A word weighs less
/// the more industries use it. A text that is near none, or as near to two, gets no industry.
/// </summary>
internal sealed class IndustryClassifier
{
    private const int MostExamples = 300;
    private const int LongestRead = 5_000;
    private const double LeastCosine = 0.1;
    private const double LeastMargin = 1.25;

    private readonly Dictionary<string, (int Examples, Dictionary<ulong, double> Sum)> classes = [];
    private ILookup<ulong, (string Industry, double Weight)>? postings;

    public void Learn(string industry, string text)
    {
        var (examples, sum) = classes.TryGetValue(industry, out var known) ? known : (0, []);
        if (examples < MostExamples)
        {
            foreach (var (term, weight) in VectorOf(text))
            {
                sum[term] = sum.GetValueOrDefault(term) + weight;
            }

            classes[industry] = (examples + 1, sum);
        }
    }

    public string? Guess(string text)
    {
        var index = postings ??= Index();
        var best = VectorOf(text)
            .SelectMany(term => index[term.Key], (term, entry) => (entry.Industry, Share: entry.Weight * term.Value))
            .AggregateBy(part => part.Industry, 0.0, (cosine, part) => cosine + part.Share)
            .OrderByDescending(score => score.Value).Take(2).ToList();
        return best is [{ Value: >= LeastCosine } first, ..] && first.Value >= LeastMargin * best.ElementAtOrDefault(1).Value
            ? first.Key
            : null;
    }

    private static Dictionary<ulong, double> VectorOf(string text) => Terms.Vector(text[..Math.Min(text.Length, LongestRead)]);

    private ILookup<ulong, (string Industry, double Weight)> Index()
    {
        var spread = classes.Values.SelectMany(known => known.Sum.Keys).CountBy(term => term).ToDictionary();
        return classes
            .SelectMany(known =>
            {
                var weights = known.Value.Sum
                    .Select(term => (term.Key, Weight: term.Value * Math.Log((classes.Count + 1.0) / spread[term.Key]))).ToList();
                var length = Math.Sqrt(weights.Sum(term => term.Weight * term.Weight));
                return weights.Select(term => (Term: term.Key, Entry: (known.Key, term.Weight / length)));
            })
            .ToLookup(posting => posting.Term, posting => posting.Entry);
    }
}
