using System.Runtime.InteropServices;
using Seine.Storage;

namespace Seine.Focus;

/// <summary>
/// Learns how much better or worse than expected a link turns out, from the words of its label, its URL and the page that holds
/// it. A page's worth is its relevance, or a share of the worth of the best page that it led to, so a reward reaches the links
/// that were followed some hops before (Rennie and McCallum, "Using Reinforcement Learning to Spider the Web Efficiently";
/// Diligenti and others, "Focused Crawling Using Context Graphs"). Words never tried count for nothing, and so come before those
/// that have disappointed: that is what makes it explore.
/// </summary>
internal sealed class LinkLearner
{
    private const int FeatureCount = 1 << 16;
    private const int MostWordsOfAKind = 12;
    private const int MostHops = 4;
    private const int MostExamples = 20_000;
    private const int Replays = 8;
    private const double Discount = 0.8;
    private const double Rate = 0.15;

    private readonly float[] weights = new float[FeatureCount];
    private readonly RecentCache<long, Example> exampleOf = new(MostExamples);
    private readonly List<Example> examples = [];
    private int examplesSeen;

    public Span<byte> State => MemoryMarshal.AsBytes(weights.AsSpan());

    /// <summary>Words as features. The same word is another feature in each kind of place.</summary>
    public static IEnumerable<ushort> FeaturesOf(string? words, int kind) =>
        Terms.Of(words).Distinct().Take(MostWordsOfAKind).Select(term => (ushort)(term >> (16 * kind)));

    public double Predict(ushort[] features) =>
        features.Length == 0 ? 0 : features.Sum(feature => weights[feature]) / Math.Sqrt(features.Length);

    public void Learn(long urlId, long? referrerId, ScoredLink scored, double relevance)
    {
        var example = new Example(scored.Features, scored.Expected, referrerId) { Worth = relevance };
        exampleOf.Set(urlId, example);
        if (examples.Count < MostExamples)
        {
            examples.Add(example);
        }
        else
        {
            examples[examplesSeen % MostExamples] = example;
        }

        Train(example);
        for (var hop = 0; hop < MostHops && example.ReferrerId is { } id && exampleOf.TryGet(id, out var before); hop++)
        {
            before.Worth = Math.Max(before.Worth, Discount * example.Worth);
            Train(example = before);
        }

        // A stride that is prime goes through the old examples evenly, and the same in every run.
        for (var i = 0; i < Replays; i++)
        {
            Train(examples[(int)((examplesSeen * (long)Replays + i) * 7_919 % examples.Count)]);
        }

        examplesSeen++;
    }

    private void Train(Example example)
    {
        var error = example.Worth - example.Expected - Predict(example.Features);
        var step = Rate * error / Math.Sqrt(Math.Max(1, example.Features.Length));
        Array.ForEach(example.Features, feature => weights[feature] += (float)step);
    }

    private sealed record Example(ushort[] Features, double Expected, long? ReferrerId)
    {
        public double Worth { get; set; }
    }
}
