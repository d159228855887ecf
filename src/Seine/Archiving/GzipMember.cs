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

    // Above this, the library's cost of starting no longer matters, and it needs no copy of the content.
    private const int LargestForOurOwn = 1 << 18;
    private const int LargestStoredBlock = ushort.MaxValue;

    [ThreadStatic]
    private static Deflater? deflater;

    private static ReadOnlySpan<byte> Header => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

    /// <summary>The three parts, one after another.</summary>
    /// <param name="level">From 0, which only stores, to 9.</param>
    public static byte[] Of(ReadOnlySpan<byte> head, ReadOnlySpan<byte> body, ReadOnlySpan<byte> tail, int level)
    {
        var length = head.Length + body.Length + tail.Length;
        if (length > LargestForOurOwn || (level > 1 && length >= SmallestToCompress))
        {
            return Compress(head, body, tail, level);
        }

        var buffer = ArrayPool<byte>.Shared.Rent(length);
        var content = buffer.AsSpan(0, length);
        head.CopyTo(content);
        body.CopyTo(content[head.Length..]);
        tail.CopyTo(content[^tail.Length..]);
        var member = level == 0 || length < SmallestToCompress ? Store(content) : CompressQuickly(content);
        ArrayPool<byte>.Shared.Return(buffer);
        return member;
    }

    private static byte[] CompressQuickly(ReadOnlySpan<byte> content)
    {
        var buffer = ArrayPool<byte>.Shared.Rent((int)Deflater.Bound(content.Length));
        var length = (deflater ??= new()).Compress(content, buffer);
        var member = Frame(content, length);
        buffer.AsSpan(0, length).CopyTo(member.AsSpan(Header.Length));
        ArrayPool<byte>.Shared.Return(buffer);
        return member;
    }

    private static byte[] Compress(ReadOnlySpan<byte> head, ReadOnlySpan<byte> body, ReadOnlySpan<byte> tail, int level)
    {
        var member = new MemoryStream(head.Length + (level == 0 ? body.Length + body.Length / 1_000 : body.Length / 5));
        using (var gzip = new GZipStream(member, new ZLibCompressionOptions { CompressionLevel = level }, leaveOpen: true))
        {
            gzip.Write(head);
            gzip.Write(body);
            gzip.Write(tail);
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
