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
    private const int MostLessons = 20_000;
    private const int Rehearsals = 8;
    private const double Discount = 0.8;
    private const double Rate = 0.15;

    private readonly float[] weights = new float[FeatureCount];
    private readonly RecentCache<long, Lesson> lessonOf = new(MostLessons);
    private readonly List<Lesson> lessons = [];
    private int taught;

    public Span<byte> State => MemoryMarshal.AsBytes(weights.AsSpan());

    /// <summary>Words as features. The same word is another feature in each kind of place.</summary>
    public static IEnumerable<ushort> FeaturesOf(string? words, int kind) =>
        Terms.Of(words).Distinct().Take(MostWordsOfAKind).Select(term => (ushort)(term >> (16 * kind)));

    public double Predict(ushort[] features) =>
        features.Length == 0 ? 0 : features.Sum(feature => weights[feature]) / Math.Sqrt(features.Length);

    public void Learn(long urlId, long? referrerId, ScoredLink scored, double relevance)
    {
        var lesson = new Lesson(scored.Features, scored.Expected, referrerId) { Worth = relevance };
        lessonOf.Set(urlId, lesson);
        if (lessons.Count < MostLessons)
        {
            lessons.Add(lesson);
        }
        else
        {
            lessons[taught % MostLessons] = lesson;
        }

        Practise(lesson);
        for (var hop = 0; hop < MostHops && lesson.ReferrerId is { } id && lessonOf.TryGet(id, out var before); hop++)
        {
            before.Worth = Math.Max(before.Worth, Discount * lesson.Worth);
            Practise(lesson = before);
        }

        // A stride that is prime goes through the old lessons evenly, and the same in every run.
        for (var i = 0; i < Rehearsals; i++)
        {
            Practise(lessons[(int)((taught * (long)Rehearsals + i) * 7_919 % lessons.Count)]);
        }

        taught++;
    }

    private void Practise(Lesson lesson)
    {
        var surprise = lesson.Worth - lesson.Expected - Predict(lesson.Features);
        var step = Rate * surprise / Math.Sqrt(Math.Max(1, lesson.Features.Length));
        Array.ForEach(lesson.Features, feature => weights[feature] += (float)step);
    }

    private sealed record Lesson(ushort[] Features, double Expected, long? ReferrerId)
    {
        public double Worth { get; set; }
    }
}
