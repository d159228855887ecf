using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Seine.Archiving;

/// <summary>Makes one gzip member, so that a reader can start at any record.</summary>
internal static class GzipMember
{
    private const int SmallestToCompress = 1_024;
    private const int LargestStoredBlock = ushort.MaxValue;

    private static ReadOnlySpan<byte> Header => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

    /// <param name="level">From 0, which only stores, to 9.</param>
    public static byte[] Of(ReadOnlySpan<byte> content, int level) =>
        level == 0 || content.Length < SmallestToCompress ? Store(content) : Compress(content, level);

    private static byte[] Compress(ReadOnlySpan<byte> content, int level)
    {
        var member = new MemoryStream(content.Length / 3 + 256);
        using (var gzip = new GZipStream(member, new ZLibCompressionOptions { CompressionLevel = level }, leaveOpen: true))
        {
            gzip.Write(content);
        }

        return member.ToArray();
    }

    // Starting a compressor costs more than a small record could save.
    private static byte[] Store(ReadOnlySpan<byte> content)
    {
        var blocks = content.Length / LargestStoredBlock + 1;
        var member = GC.AllocateUninitializedArray<byte>(Header.Length + blocks * 5 + content.Length + 8);
        Header.CopyTo(member);
        var rest = member.AsSpan(Header.Length);
        for (var i = 0; i < blocks; i++)
        {
            var isLast = i == blocks - 1;
            var block = isLast ? content[(i * LargestStoredBlock)..] : content.Slice(i * LargestStoredBlock, LargestStoredBlock);
            rest[0] = isLast ? (byte)1 : (byte)0;
            BinaryPrimitives.WriteUInt16LittleEndian(rest[1..], (ushort)block.Length);
            BinaryPrimitives.WriteUInt16LittleEndian(rest[3..], (ushort)~block.Length);
            block.CopyTo(rest[5..]);
            rest = rest[(5 + block.Length)..];
        }

        BinaryPrimitives.WriteUInt32LittleEndian(rest, Crc32.HashToUInt32(content));
        BinaryPrimitives.WriteInt32LittleEndian(rest[4..], content.Length);
        return member;
    }
}
