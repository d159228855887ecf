using Seine.Similarity.Fingerprints;
using Seine.Similarity.Groups;
using Seine.Similarity.Methods;
using static Seine.Similarity.Tests.Collections;

namespace Seine.Similarity.Tests.Methods;

public sealed class MethodTests
{
    internal static readonly DuplicateMethod[] All =
    [
        new ExactMethod { CompareBytes = true }, new NormalizedMethod(), new MinHashMethod(), new ParagraphsMethod(),
        new SimHashMethod { Bits = 256, Weights = WordWeights.TfIdf }, new ChunksMethod { MinShared = 13 },
    ];

    [Fact]
    public void Every_method_makes_two_groups_of_cat_dog_cat_and_none_of_nothing() => Assert.All(All, method =>
    {
        Assert.Equal([0, 1, 0], Winners(["cat", "dog", "cat"], method));
        Assert.Empty(Winners([], method));
    });

    [Fact]
    public void Texts_with_no_words_are_duplicates_only_to_the_exact_method() =>
        Assert.All(All, method => Assert.Equal([0, method is ExactMethod ? 0 : 1, 2], Winners(["", "", "?!"], method)));

    [Fact]
    public void Normalized_drops_case_punctuation_stop_words_and_endings_but_not_order_or_negation() => Assert.Equal(
        [0, 0, 2, 3, 4, 5],
        Winners(
            ["The dog chased a cat.", "DOGS chasing cats", "Cats chase dogs", "Dogs do not chase cats", "It is", "It was"],
            new NormalizedMethod()));

    [Fact]
    public void Paragraphs_looks_at_the_longest_alone()
    {
        var (a, b, c) = (Run(0, 30), Run(100, 20), Run(200, 25));
        string[] texts = [$"Home\n\n{a}\n\n{b}\n\n{c}", $"{c}\n{a}!\n{b}\nAll rights reserved", $"{a}\n\n{b} more\n\n{c}"];
        Assert.Equal([0, 0, 2], Winners(texts, new ParagraphsMethod()));
        Assert.Equal([0, 0, 0], Winners(texts, new ParagraphsMethod { Longest = 2 }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(13)]
    [InlineData(16)]
    public void Chunks_finds_every_pair_that_shares_enough(int minShared)
    {
        var (texts, method) = (Mixed(seed: 5, count: 300), new ChunksMethod { MinShared = minShared });
        var sets = texts.ConvertAll(method.ChunksOf);
        var expected = Pairs(texts.Count).Where(pair => HashSets.Overlap(sets[pair.A], sets[pair.B]) >= minShared
            || (texts[pair.A] == texts[pair.B] && texts[pair.A] != ""));
        Assert.Equal(expected, PairsOf(texts, method).Select(pair => (pair.A, pair.B)));
    }

    [Fact]
    public void Chunks_may_be_lines_and_bare_numbers_are_none() => Assert.Equal(
        [0, 0, 2], Winners(["a b\nc\n1\n2", "x\nc\nA, b", "1\n2\nc"], new ChunksMethod { MinShared = 2, Unit = ChunkUnit.Line }));

    [Theory]
    [InlineData(64, WordHash.Default)]
    [InlineData(1024, WordHash.Default)]
    [InlineData(192, WordHash.Sdbm)]
    public void SimHash_finds_nearly_every_pair_within_the_cosine_and_no_other(int bits, WordHash hash)
    {
        var texts = Mixed(seed: 6, count: 300);
        var vectors = texts.ConvertAll(text => TermVectors.Count(text, hash));
        var all = Pairs(texts.Count)
            .Select(pair => new DuplicatePair(pair.A, pair.B, TermVectors.Cosine(vectors[pair.A], vectors[pair.B])))
            .Where(pair => pair.Similarity >= 0.9).ToHashSet();
        var found = PairsOf(texts, new SimHashMethod { Threshold = 0.9, Bits = bits, WordHash = hash });
        Assert.Subset(all, found.ToHashSet());
        Assert.InRange(found.Count, 0.99 * all.Count, all.Count);
    }

    [Fact]
    public void SimHash_weighs_words_by_count_or_by_rarity()
    {
        string[] texts = ["red green blue blue", "the blue green and pink red blue"];
        double Similarity(WordWeights weights) => PairsOf(texts, new SimHashMethod { Weights = weights }).Single().Similarity;
        Assert.Equal(Math.Sqrt(6.0 / 7), Similarity(WordWeights.Counts), 9);
        Assert.Equal(Math.Sqrt(6 / (6 + Math.Pow(1 + Math.Log(1.5), 2))), Similarity(WordWeights.TfIdf), 9);
    }

    [Fact]
    public void The_sdbm_SimHash_of_one_word_is_its_sdbm_hash() =>
        Assert.Equal((('a' * 65599UL) + 'b') * 65599 + 'c', SimHash.Of("ABC", WordHash.Sdbm));

    [Fact]
    public void Settings_out_of_range_are_refused() => Assert.All<Func<object>>(
        [
            () => new MinHashMethod { Threshold = double.NaN }, () => new MinHashMethod { ShingleWords = 0 },
            () => new SimHashMethod { Bits = 100 }, () => new ChunksMethod { MinShared = 0 },
        ],
        make => Assert.Throws<ArgumentOutOfRangeException>(make));
}
