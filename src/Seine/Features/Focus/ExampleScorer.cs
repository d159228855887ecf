using System.Runtime.InteropServices;

namespace Seine.Focus;

/// <summary>
/// Rocchio's classifier. The profile is the mean of the examples, less that of the counter-examples and of the off-topic pages
/// met so far, with more weight for words that many examples share and few pages have. It is worked out again as pages arrive,
/// ever more seldom. A page that is as close to it as the examples are to each other scores 1.
/// </summary>
internal sealed class ExampleScorer : ITopicScorer
{
    private const int MostHeldOut = 50;
    private const double Gain = 0.95;

    // With too few examples to compare with each other, this is what two articles on one subject have in common.
    private const double UsualCosine = 0.22;

    private readonly Dictionary<ulong, Term> terms = [];
    private readonly List<Dictionary<ulong, double>> heldOut = [];
    private readonly int examples;
    private double backgroundWeight = 2;
    private int pages;
    private int nextRevision = 3;
    private volatile Profile profile;

    /// <exception cref="InputException">No example has any text.</exception>
    public ExampleScorer(IEnumerable<string> exampleTexts, IEnumerable<string> counterTexts)
    {
        foreach (var vector in exampleTexts.Select(Terms.Vector).Where(vector => vector.Count > 0))
        {
            examples++;
            heldOut.AddRange(heldOut.Count < MostHeldOut ? [vector] : []);
            foreach (var (key, weight) in vector)
            {
                var term = CollectionsMarshal.GetValueRefOrAddDefault(terms, key, out _) ??= new Term();
                (term.InExamples, term.Examples) = (term.InExamples + weight, term.Examples + 1);
            }
        }

        var counters = counterTexts.Select(Terms.Vector).ToList();
        foreach (var (key, weight) in counters.SelectMany(vector => vector))
        {
            terms.GetValueOrDefault(key)?.Against += weight / counters.Count;
        }

        Require.That(examples > 0, "TopicOptions.Examples names no document that has any text.");
        profile = Revise();
    }

    public double ScorePage(string url, string title, string text)
    {
        var (vector, current) = (Terms.Vector(text), profile);
        var cosine = vector.Sum(term => term.Value * current.Weights.GetValueOrDefault(term.Key));
        var relevance = Math.Pow(Math.Min(1, Gain * cosine / current.ExampleCosine), 2);
        Observe(vector, offTopic: 1 - relevance);
        return relevance;
    }

    public double ScoreHint(string words)
    {
        var (hint, current) = (Terms.Of(words), profile);
        var weight = hint.Distinct().Sum(term => current.Weights.GetValueOrDefault(term));
        return weight == 0 ? 0 : Math.Min(1, Math.Sqrt(weight / current.Heaviest / Math.Sqrt(hint.Count)));
    }

    private void Observe(Dictionary<ulong, double> vector, double offTopic)
    {
        lock (terms)
        {
            foreach (var (key, weight) in vector)
            {
                if (terms.TryGetValue(key, out var term))
                {
                    (term.InBackground, term.Pages) = (term.InBackground + offTopic * weight, term.Pages + 1);
                }
            }

            backgroundWeight += offTopic;
            if (++pages >= nextRevision)
            {
                (profile, nextRevision) = (Revise(), pages * 3 / 2);
            }
        }
    }

    private Profile Revise()
    {
        var weights = terms.ToDictionary(term => term.Key, term => WeightOf(term.Value, without: null));
        var length = Math.Max(1e-9, Math.Sqrt(weights.Values.Sum(weight => weight * weight)));
        var cosine = examples < 3 ? UsualCosine
            : heldOut.Average(example => example.Sum(own => own.Value * WeightOf(terms[own.Key], without: own.Value))) / length;
        return new Profile(
            weights.Where(term => term.Value > 0).ToDictionary(term => term.Key, term => term.Value / length),
            weights.Values.Max() / length, Math.Max(cosine, 0.01));
    }

    /// <param name="without">The term's weight in one example that is to be left out.</param>
    private double WeightOf(Term term, double? without)
    {
        double count = without is null ? examples : examples - 1;
        var excess = (term.InExamples - (without ?? 0)) / count - term.InBackground / backgroundWeight - term.Against;
        var agreement = (term.Examples - (without is null ? 0 : 1)) / count;
        return Math.Max(0, excess) * Math.Sqrt(agreement) * Math.Log((pages + 10.0) / (term.Pages + 1));
    }

    private sealed record Profile(Dictionary<ulong, double> Weights, double Heaviest, double ExampleCosine);

    private sealed class Term
    {
        public double InExamples { get; set; }

        public int Examples { get; set; }

        public double Against { get; set; }

        public double InBackground { get; set; }

        public int Pages { get; set; }
    }
}
