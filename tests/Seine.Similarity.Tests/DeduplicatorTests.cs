using System.Collections;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Methods;
using static Seine.Similarity.Tests.Collections;

namespace Seine.Similarity.Tests;

public sealed class DeduplicatorTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.8)]
    [InlineData(0.9)]
    [InlineData(1.0)]
    public void The_pairs_are_those_of_brute_force_that_share_a_band_even_in_a_crowd(double threshold)
    {
        var (texts, sketcher) = (Mixed(seed: 1), new Sketcher(threshold));
        var sketches = texts.ConvertAll(sketcher.Sketch);
        var all = BruteForce(texts, threshold);
        var expected = all.FindAll(pair => sketches[pair.A].BandKeys.ContainsAny(sketches[pair.B].BandKeys)
            && sketcher.MayResemble(sketches[pair.A], sketches[pair.B]));

        Assert.Equal(expected, PairsOf(texts, new MinHashMethod { Threshold = threshold }));
        Assert.InRange(expected.Count, 0.99 * all.Count, all.Count);
    }

    [Fact]
    public void Each_text_joins_the_best_winner_that_it_resembles_with_or_without_pairs()
    {
        var texts = Mixed(seed: 2);
        var pairs = PairsOf(texts, new MinHashMethod()).Select(pair => (pair.A, pair.B)).ToHashSet();
        var (expected, winners) = (new int[texts.Count], new List<int>());
        foreach (var text in Enumerable.Range(0, texts.Count).OrderByDescending(i => texts[i].Length))
        {
            expected[text] =
                winners.FirstOrDefault(winner => pairs.Contains((Math.Min(text, winner), Math.Max(text, winner))), text);
            winners.AddRange(expected[text] == text ? [text] : []);
        }

        var longest = Comparer<int>.Create((a, b) => texts[b].Length.CompareTo(texts[a].Length));
        Assert.Equal(expected, new Deduplicator { BestFirst = longest }.Run(texts, Cancellation).Winners());
        Assert.Equal(expected, new Deduplicator { BestFirst = longest, OnPair = _ => { } }.Run(texts, Cancellation).Winners());
    }

    [Fact]
    public void Groups_never_chain() => Assert.Equal([0, 0, 2], Winners([Run(0, 104), Run(8, 104), Run(16, 104)]));

    [Fact]
    public void Chinese_texts_are_compared_by_their_characters()
    {
        const string River = "塞纳河发源于法国东北部的朗格勒高原，向西北流经巴黎盆地，穿过首都以后在勒阿弗尔附近注入英吉利海峡。"
            + "两岸分布着许多著名的建筑和博物馆，每年吸引大量游客乘船观光，河上的桥梁也各有自己的故事。";
        const string Tea = "绿茶是不经发酵制成的茶叶，采摘以后要经过杀青、揉捻和干燥三道工序，因此保留了鲜叶的天然颜色和清新香气。";
        Assert.Equal([0, 1, 0], Winners([River, Tea, River + "夜景尤其迷人。"]));
    }

    [Fact]
    public void The_manuals_sample_gives_what_it_says()
    {
        string[] texts = ["Seine keeps each thing once.", "Something else.", "SEINE keeps each thing once!"];
        var result = new Deduplicator { Method = new MinHashMethod { Threshold = 0.9 } }.Run(texts, Cancellation);
        Assert.Equal([0, 1], result.Kept);
        Assert.Equal(0, result.WinnerOf(2));
    }

    [Fact]
    public void A_grouping_lists_what_is_kept_and_why()
    {
        var grouping = new Deduplicator().Run([Run(0, 104), "cat", "", Run(0, 94), "Cat!", ""], Cancellation);
        Assert.Equal([0, 1, 2, 5], grouping.Kept);
        Assert.Equal([(0, new(3, 0.9)), (1, new(4, 1))], grouping.Groups.Select(group => (group.Winner, group.Members.Single())));
        Assert.Equal((6, 2, 2), (grouping.Count, grouping.DuplicateCount, grouping.GroupCount));
    }

    [Fact]
    public void A_stream_larger_than_the_spools_memory_is_read_once_and_grouped_alike()
    {
        var texts = Enumerable.Range(0, 90).Select(i => $"é{i} {Run(i % 40 * 20_000, 10_000)}").ToList();
        var reads = 0;
        Assert.Equal(Enumerable.Range(0, 90).Select(i => i % 40), Winners(texts.Where(_ => ++reads > 0)));
        Assert.Equal(90, reads);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Near_copies_and_texts_that_only_share_a_template_cost_a_few_reads_each(int changes)
    {
        var random = new Random(3);
        var texts = new CountedTexts([.. Enumerable.Range(0, 3_000).Select(_ => Edit(Run(0, 200), changes, random))]);
        var grouping = new Deduplicator().Run(texts, Cancellation);
        Assert.Equal(changes == 1, grouping.DuplicateCount > 2_900);
        Assert.InRange(texts.Reads, 3_000, 5 * 3_000);
    }

    [Fact]
    public void A_job_stops_when_cancelled()
    {
        using var stop = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new Deduplicator { OnProgress = _ => stop.Cancel() }.Run(Mixed(seed: 4), stop.Token));
    }

    private sealed class CountedTexts(string[] texts) : IReadOnlyList<string>
    {
        private int reads;

        public int Reads => reads;

        public int Count => texts.Length;

        public string this[int index] => Interlocked.Increment(ref reads) > 0 ? texts[index] : "";

        public IEnumerator<string> GetEnumerator() => throw new NotSupportedException();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
