using System.Numerics;
using Seine.Similarity.Indexes;

namespace Seine.Similarity.Tests.Indexes;

public sealed class HammingIndexTests
{
    public static MatrixTheoryData<int, string> Shapes => new(Enumerable.Range(0, 11), ["random", "clustered", "small"]);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Every_distance_up_to_the_greatest_finds_what_a_scan_finds(int maxDistance, string shape)
    {
        var random = new Random(maxDistance);
        var codes = Codes(random, shape, 6000);

        AssertEqualsScan(new HammingIndex(maxDistance, codes), [.. codes.Index()], random);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Adding_and_removing_leaves_what_a_scan_finds(int maxDistance, string shape)
    {
        var random = new Random(maxDistance);
        var index = new HammingIndex(maxDistance);
        var entries = new List<(int Id, ulong Code)>();
        foreach (var (id, code) in Codes(random, shape, 4000).Index())
        {
            index.Add(id, code);
            entries.Add((id, code));
            if (random.Next(3) == 0)
            {
                var gone = entries[random.Next(entries.Count)];
                entries.Remove(gone);
                Assert.True(index.Remove(gone.Id, gone.Code));
                Assert.False(index.Remove(gone.Id, gone.Code));
            }
        }

        AssertEqualsScan(index, entries, random);
    }

    [Fact]
    public void A_distance_past_the_limits_is_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new HammingIndex(11));
        Assert.Throws<ArgumentOutOfRangeException>(() => new HammingIndex(3).Search(0, 4));
        Assert.Empty(new HammingIndex(3).Search(0));
    }

    private static void AssertEqualsScan(HammingIndex index, List<(int Id, ulong Code)> entries, Random random)
    {
        Assert.Equal(entries.Count, index.Count);
        for (var i = 0; i < 60; i++)
        {
            var distance = i % (index.MaxDistance + 1);
            var query = Flip(random, entries[random.Next(entries.Count)].Code, distance + random.Next(2));
            var expected = entries.Select(entry => new Neighbor(entry.Id, BitOperations.PopCount(entry.Code ^ query)))
                .Where(neighbor => neighbor.Distance <= distance);

            Assert.True(expected.SequenceEqual(index.Search(query, distance).OrderBy(neighbor => neighbor.Id)));
        }
    }

    private static ulong[] Codes(Random random, string shape, int count)
    {
        var centers = Enumerable.Range(0, shape == "random" ? count : 12).Select(_ => Flip(random, 0, 256)).ToArray();
        return [.. Enumerable.Range(0, count).Select(i =>
            shape == "small" ? (ulong)random.Next(1 << 20) : Flip(random, centers[i % centers.Length], random.Next(9)))];
    }

    private static ulong Flip(Random random, ulong code, int times) =>
        Enumerable.Range(0, times).Aggregate(code, (flipped, _) => flipped ^ (1UL << random.Next(64)));
}
