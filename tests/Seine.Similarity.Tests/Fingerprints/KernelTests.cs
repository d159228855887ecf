using CsCheck;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Tests.Text;
using Seine.Similarity.Text;

namespace Seine.Similarity.Tests.Fingerprints;

public sealed class KernelTests
{
    [Fact]
    public void Every_width_equals_the_scalar_reference_on_any_text() => WordsTests.AnyText.Array[0, 40].Sample(parts =>
    {
        using Words words = new(string.Concat(parts)), reference = new(string.Concat(parts), scalar: true);
        Assert.Equal(reference.Hashes, words.Hashes);
        AssertAllWidthsAgree(words.Hashes);
        AssertAllWidthsAgree(Shingles.Replace(words.Hashes, 5));
    }, iter: 100, threads: 1);

    [Fact]
    public void A_word_repeated_thousands_of_times_overflows_no_counter() =>
        AssertAllWidthsAgree([.. Enumerable.Repeat(ulong.MaxValue, 5_003)]);

    [Fact]
    public void A_set_holds_each_hash_once_in_order() => Gen.OneOf(Gen.ULong, Gen.ULong[0, 9]).Array[0, 400].Sample(
        hashes => Assert.Equal(hashes.Distinct().Order().ToArray(), HashSets.Distinct(hashes).ToArray()), threads: 1);

    private static void AssertAllWidthsAgree(ReadOnlySpan<ulong> hashes)
    {
        foreach (var kernel in new[] { Kernel.Bits128, Kernel.Bits256, Kernel.Bits512 })
        {
            Assert.Equal(Run(Kernel.Scalar, hashes), Run(kernel, hashes));
        }
    }

    private static long[] Run(Kernel kernel, ReadOnlySpan<ulong> hashes)
    {
        var (counts, least) = (new int[64], new uint[MinHash.Length]);
        kernel.CountBits(hashes, counts);
        kernel.Minimize(hashes, least);
        return [.. counts, .. least];
    }
}
