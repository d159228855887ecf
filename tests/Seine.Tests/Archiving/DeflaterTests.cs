using System.Buffers;
using System.IO.Compression;
using Seine.Archiving;

namespace Seine.Tests.Archiving;

/// <summary>Whatever our compressor writes, the library's decompressor must give back.</summary>
public sealed class DeflaterTests
{
    private readonly Deflater deflater = new();

    [Fact]
    public void Seeded_mixtures_of_noise_runs_and_repeats_come_back_whole()
    {
        var random = new Random(1);
        for (var round = 0; round < 400; round++)
        {
            var (content, size) = (new List<byte>(), round < 80 ? round : random.Next(1 << random.Next(8, 19)));
            var alphabet = 1 << random.Next(9);
            while (content.Count < size)
            {
                var (length, back) = (random.Next(1, 1 << random.Next(2, 11)), random.Next(1 << random.Next(17)) + 1);
                var repeats = back <= content.Count && random.Next(2) == 0;
                for (var i = 0; i < length && content.Count < size; i++)
                {
                    content.Add(repeats ? content[^back] : (byte)random.Next(alphabet));
                }
            }

            AssertComesBack([.. content]);
        }
    }

    [Theory]
    [InlineData(32_767)]
    [InlineData(32_768)]
    [InlineData(32_769)]
    [InlineData(65_536)]
    public void A_repeat_at_the_edge_of_the_window_or_the_block_comes_back(int distance)
    {
        byte[] marked = [.. "a mark that is found again"u8, .. new byte[distance - 26]];
        Assert.InRange(AssertComesBack([.. marked, .. marked]), 1, distance / 20);
    }

    [Fact]
    public void Counts_that_would_make_too_deep_a_tree_give_a_complete_code_within_the_limit()
    {
        var code = new HuffmanCode(26, 7);
        for (int symbol = 0, count = 1, next = 1; symbol < 26; symbol++, (count, next) = (next, count + next))
        {
            code.Counts[symbol] = count;
        }

        code.Build();

        Assert.Equal(7, code.Lengths.Max());
        Assert.Equal(1, code.Lengths.Sum(length => Math.Pow(2, -length)));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    [InlineData(100, 0)]
    [InlineData(100, 1)]
    [InlineData(100, 6)]
    public void A_member_holds_its_three_parts_under_the_checksum_that_gzip_expects(int copies, int level)
    {
        var licence = File.ReadAllBytes(Path.Combine(Repository.Root, "LICENSE"));
        byte[] body = [.. Enumerable.Repeat(licence, copies).SelectMany(copy => copy)];
        var read = new MemoryStream();
        new GZipStream(new MemoryStream(GzipMember.Of("head"u8, body, "tail"u8, level)), CompressionMode.Decompress).CopyTo(read);
        Assert.Equal([.. "head"u8, .. body, .. "tail"u8], read.ToArray());
    }

    private int AssertComesBack(byte[] content)
    {
        var (deflated, inflated) = (new ArrayBufferWriter<byte>(), new MemoryStream());
        deflater.Compress(content, deflated, isLast: false);
        var length = deflated.WrittenCount;
        Deflater.Store(content, deflated, isLast: false);
        deflater.Compress(content, deflated, isLast: true);
        new DeflateStream(new MemoryStream(deflated.WrittenSpan.ToArray()), CompressionMode.Decompress).CopyTo(inflated);
        byte[] thrice = [.. content, .. content, .. content];
        Assert.True(thrice.SequenceEqual(inflated.ToArray()), $"{content.Length} bytes came back changed");
        return length;
    }
}
