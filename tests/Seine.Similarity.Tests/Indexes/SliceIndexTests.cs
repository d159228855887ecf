using System.Runtime.InteropServices;
using Seine.Similarity.Indexes;

namespace Seine.Similarity.Tests.Indexes;

public sealed class SliceIndexTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(64)]
    [InlineData(192)]
    [InlineData(1024)]
    public void A_scan_ranks_by_distance_and_then_by_id(int bits)
    {
        var signatures = Enumerable.Range(0, 1500).Select(_ => Signature(bits)).ToArray();
        var index = new SliceIndex(bits, [.. signatures.SelectMany(signature => signature)]);
        var query = Signature(bits);

        var expected = signatures.Select((signature, id) => new Neighbor(id, HammingDistance.Scalar(signature, query)));

        Assert.Equal(expected.OrderBy(neighbor => neighbor.Distance).Take(25), index.Scan(query, 25));
        Assert.Equal(1500, index.Search(query, int.MaxValue).Count);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_lists_find_a_family_through_growth_replacement_and_removal(int expansion)
    {
        const int Families = 4000;
        var centers = Enumerable.Range(0, Families).Select(_ => Signature(512)).ToArray();
        var index = new SliceIndex(512);
        for (var id = 0; id < Families * 10; id++)
        {
            index.Add(id, Near(centers[id % Families]));
        }

        for (var id = 0; id < Families; id++)
        {
            Assert.True(index.Remove(id));
            index.Add(id + Families, Signature(512));
        }

        Assert.False(index.Remove(0));
        Assert.Equal(Families * 9, index.Count);
        for (var family = 0; family < Families; family += 97)
        {
            var found = index.Search(centers[family], 8, expansion);
            Assert.Equal(Enumerable.Range(2, 8).Select(i => family + (i * Families)), found.Select(near => near.Id).Order());
            Assert.Equal(index.Scan(centers[family], 8), found);
        }
    }

    [Fact]
    public void Signatures_that_are_all_alike_are_ranked_exactly()
    {
        var center = Signature(256);
        var index = new SliceIndex(256, [.. Enumerable.Range(0, 40_000).SelectMany(_ => Near(center))]);

        Assert.Equal(index.Scan(center, 10), index.Search(center, 10));
    }

    [Fact]
    public void A_signature_of_another_length_is_refused_and_changes_nothing()
    {
        var index = new SliceIndex(128, [1, 2]);

        Assert.Throws<ArgumentException>(() => index.Add(0, [1]));
        Assert.Throws<ArgumentException>(() => new SliceIndex(128, [1, 2, 3]));
        Assert.Throws<ArgumentOutOfRangeException>(() => new SliceIndex(100));
        Assert.Equal([new Neighbor(0, 0)], index.Search([1, 2], 5));
    }

    private ulong[] Signature(int bits)
    {
        var signature = new ulong[bits / 64];
        random.NextBytes(MemoryMarshal.AsBytes(signature.AsSpan()));
        return signature;
    }

    private ulong[] Near(ulong[] center) =>
        [.. center.Select(word => Enumerable.Range(0, 4).Aggregate(word, (near, _) => near ^ (1UL << random.Next(64))))];
}
