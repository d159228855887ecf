using Seine.Similarity.Groups;
using Seine.Similarity.Methods;
using Seine.Similarity.Shards;
using Seine.Similarity.Tests.Methods;
using static Seine.Similarity.Tests.Collections;

namespace Seine.Similarity.Tests.Shards;

public sealed class ShardTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Shards_join_to_the_groups_and_pairs_of_the_whole_job() => Assert.All(MethodTests.All, method =>
    {
        var (texts, pairs) = (Mixed(seed: 7, count: 400), new List<DuplicatePair>());
        var lastWins = new Deduplicator { Method = method, BestFirst = Comparer<int>.Create((a, b) => b - a) };
        var shards = RunAll(texts, 3, method).Select(shard => ShardResult.Read(new MemoryStream(Bytes(shard)))).ToList();

        Assert.Equal(lastWins.Run(texts, Cancellation).Winners(), lastWins.Join(texts, shards, Cancellation).Winners());
        new Deduplicator { Method = method, OnPair = pairs.Add }.Join(texts, shards, Cancellation);
        Assert.Equal(PairsOf(texts, method), InOrder(pairs));
    });

    [Fact]
    public void Shards_hold_equal_shares_even_of_texts_with_one_length_and_look_up_only_those_in_reach()
    {
        var texts = Enumerable.Range(0, 320).Select(i => Run(i * 1000, i % 2 == 0 ? 40 : 20 + i)).ToList();
        var shards = RunAll(texts, 16);
        Assert.All(shards, shard => Assert.Equal(20, shard.Held));
        Assert.InRange(shards.Average(shard => shard.Visitors), 1, 130);
    }

    [Fact]
    public void A_shard_of_near_copies_lists_no_pairs()
    {
        var texts = Enumerable.Range(0, 500).Select(i => $"{Run(0, 100)} {i}").ToList();
        var shards = RunAll(texts, 2);
        Assert.All(shards, shard => Assert.Empty(shard.Matches));
        Assert.Equal([0], new Deduplicator().Join(texts, shards, Cancellation).Kept);
    }

    [Fact]
    public void A_join_names_what_is_wrong_with_its_shards()
    {
        string[] texts = ["a", "b", "a"];
        var shards = RunAll(texts, 4);
        string Refusal(string[] input, IEnumerable<ShardResult> given, double threshold = 0.8) =>
            Assert.Throws<InvalidDataException>(() =>
                new Deduplicator { Method = new MinHashMethod { Threshold = threshold } }.Join(input, given, Cancellation))
            .Message;

        Assert.Contains("missing: 1, 2", Refusal(texts, shards[2..]));
        Assert.Contains("twice", Refusal(texts, [.. shards, shards[0]]));
        Assert.Contains("other texts", Refusal(["a", "a", "b"], shards));
        Assert.Contains("threshold 0.9", Refusal(texts, shards, 0.9));
        Assert.Contains("different ways", Refusal(texts, [.. shards, .. RunAll(texts, 1)]));
    }

    [Fact]
    public void A_result_that_is_cut_short_or_is_something_else_is_refused()
    {
        var bytes = Bytes(RunAll(Mixed(seed: 8, count: 100), 1)[0]);
        Assert.All([bytes[..(bytes.Length / 2)], [], [.. "{}"u8]], (byte[] damaged) =>
            Assert.Throws<InvalidDataException>(() => ShardResult.Read(new MemoryStream(damaged))));
    }

    private static List<ShardResult> RunAll(IReadOnlyList<string> texts, int shards, DuplicateMethod? method = null) =>
        [.. Enumerable.Range(1, shards).Select(number =>
            new Deduplicator { Method = method ?? new MinHashMethod() }.RunShard(texts, number, shards, Cancellation))];

    private static byte[] Bytes(ShardResult shard)
    {
        using var stream = new MemoryStream();
        shard.Write(stream);
        return stream.ToArray();
    }
}
