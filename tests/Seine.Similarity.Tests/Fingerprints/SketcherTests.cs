using System.IO.Hashing;
using Seine.Similarity.Fingerprints;
using static Seine.Similarity.Tests.Collections;

namespace Seine.Similarity.Tests.Fingerprints;

public sealed class SketcherTests
{
    private readonly Sketcher sketcher = new();

    [Fact]
    public void The_stored_form_does_not_change_within_a_version()
    {
        var sketch = sketcher.Sketch("The Seine flows through Paris, 塞纳河, and incomprehensibilities of Île-de-France.");
        Assert.Equal(
            (1, 7530427576068027405UL, 12760203562394272288),
            (Sketcher.Version, XxHash3.HashToUInt64(sketch.Bytes), sketch.BandKeys[^1]));
    }

    [Theory]
    [InlineData("a b c d e f", "A, b; c d e g", 1 / 3.0)]
    [InlineData("cat", "CAT!", 1)]
    [InlineData("a b c", "a b c d", 0)]
    [InlineData("a b", "b a", 0)]
    [InlineData("x x x x x x x x", "x x x x x", 1)]
    [InlineData("", "", 0)]
    public void Jaccard_compares_the_sets_of_five_word_shingles(string a, string b, double expected) =>
        Assert.Equal(expected, new ShingleSet(a).Jaccard(new ShingleSet(b)));

    [Fact]
    public void An_empty_text_has_no_keys_and_resembles_none()
    {
        var empty = sketcher.Sketch(" ?! ");
        Assert.True(empty.BandKeys.IsEmpty);
        Assert.Null(sketcher.Resemblance(empty, empty));
    }

    [Fact]
    public void A_restored_sketch_loads_its_text_only_for_the_exact_check()
    {
        var (sketch, loads) = (sketcher.Sketch(Run(0, 104)), 0);
        var restored = sketcher.Restore(sketch.Bytes, () => Run(0, 104 + loads++));
        Assert.Equal(sketch.BandKeys, restored.BandKeys);
        Assert.Null(sketcher.Resemblance(restored, sketcher.Sketch(Run(500, 104))));
        Assert.Equal(0, loads);
        Assert.Equal(0.8, sketcher.Resemblance(restored, sketcher.Sketch(Run(0, 84))));
        Assert.Throws<InvalidDataException>(() => new Sketcher(shingleWords: 3).Restore(sketch.Bytes));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.8)]
    [InlineData(0.9)]
    public void Pairs_right_on_the_threshold_share_a_band_and_are_estimated_without_bias(double threshold)
    {
        var at = new Sketcher(threshold);
        var pairs = Enumerable.Range(0, 2_000)
            .Select(i => (A: at.Sketch(Run(i * 200, 104)), B: at.Sketch(Run(i * 200, 4 + (int)(threshold * 100))))).ToList();
        Assert.InRange(pairs.Count(pair => pair.A.BandKeys.ContainsAny(pair.B.BandKeys)), 1_984, 2_000);
        Assert.Equal(threshold, pairs.Average(pair => pair.A.EstimateSimilarity(pair.B)), 0.004);
    }

    [Fact]
    public void SimHash_distance_measures_the_angle_between_word_counts()
    {
        var (a, b) = (SimHash.Of(Run(0, 400), 1024), SimHash.Of(Run(200, 400), 1024));
        Assert.Equal(Math.Acos(0.5) / Math.PI, SimHash.Distance(a, b) / 1024.0, 0.05);
        Assert.Equal(a[0], sketcher.Sketch(Run(0, 400)).SimHash);
    }
}
