using System.IO.Compression;
using Seine.Archiving;

namespace Seine.Tests.Archiving;

public sealed class GzipMemberTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 6)]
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
}
