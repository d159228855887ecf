using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Seine.Archiving;

/// <summary>Makes one gzip member, so that a reader can start at any record.</summary>
internal static class GzipMember
{
    // Below this, the code tables take about what they save.
    private const int SmallestToCompress = 1_024;

    // Above this, the library's cost of starting no longer matters, and it needs no buffer of twice the size.
    private const int LargestForOurOwn = 1 << 20;
    private const int LargestStoredBlock = ushort.MaxValue;

    [ThreadStatic]
    private static Deflater? deflater;

    private static ReadOnlySpan<byte> Header => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

    /// <param name="level">From 0, which only stores, to 9.</param>
    public static byte[] Of(ReadOnlySpan<byte> content, int level) =>
        level == 0 || content.Length < SmallestToCompress ? Store(content)
        : level == 1 && content.Length <= LargestForOurOwn ? CompressQuickly(content)
        : Compress(content, level);

    private static byte[] CompressQuickly(ReadOnlySpan<byte> content)
    {
        var buffer = ArrayPool<byte>.Shared.Rent((int)Deflater.Bound(content.Length));
        var length = (deflater ??= new()).Compress(content, buffer);
        var member = Frame(content, length);
        buffer.AsSpan(0, length).CopyTo(member.AsSpan(Header.Length));
        ArrayPool<byte>.Shared.Return(buffer);
        return member;
    }

    private static byte[] Compress(ReadOnlySpan<byte> content, int level)
    {
        var member = new MemoryStream(content.Length / 3);
        using (var gzip = new GZipStream(member, new ZLibCompressionOptions { CompressionLevel = level }, leaveOpen: true))
        {
            gzip.Write(content);
        }

        return member.ToArray();
    }

    private static byte[] Store(ReadOnlySpan<byte> content)
    {
        var blocks = content.Length / LargestStoredBlock + 1;
        var member = Frame(content, blocks * 5 + content.Length);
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

        return member;
    }

    /// <summary>A member with its header and trailer, and room between them for the deflated content.</summary>
    private static byte[] Frame(ReadOnlySpan<byte> content, int deflatedLength)
    {
        var member = GC.AllocateUninitializedArray<byte>(Header.Length + deflatedLength + 8);
        Header.CopyTo(member);
        BinaryPrimitives.WriteUInt32LittleEndian(member.AsSpan(^8), Crc32.HashToUInt32(content));
        BinaryPrimitives.WriteInt32LittleEndian(member.AsSpan(^4), content.Length);
        return member;
    }
}
