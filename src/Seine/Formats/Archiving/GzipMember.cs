using System.Buffers;
using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Seine.Archiving;

/// <summary>Makes one gzip member, so that a reader can start at any record. Each thread has its own buffers for that.</summary>
internal sealed class GzipMember
{
    // Below this, the code tables take about what they save.
    private const int SmallestToCompress = 1_024;

    // Up to here the parts are joined, and share their code tables. A larger body is deflated where it lies.
    private const int LargestToJoin = 1 << 16;
    private const int LargestKeptBuffer = 1 << 21;

    [ThreadStatic]
    private static GzipMember? reused;

    private readonly ArrayBufferWriter<byte> joined = new(LargestToJoin);
    private readonly ArrayBufferWriter<byte> member = new(Deflater.LongestBlock);
    private readonly Deflater deflater = new();
    private readonly Crc32 checksum = new();

    private static ReadOnlySpan<byte> Header => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

    /// <summary>The three parts, one after another.</summary>
    /// <param name="level">From 0, which only stores, to 9.</param>
    public static byte[] Of(ReadOnlySpan<byte> head, ReadOnlySpan<byte> body, ReadOnlySpan<byte> tail, int level)
    {
        var length = head.Length + body.Length + tail.Length;
        if (level > 1 && length >= SmallestToCompress)
        {
            return CompressHarder(head, body, tail, level);
        }

        var writer = reused is { member.Capacity: <= LargestKeptBuffer } ? reused : reused = new();
        return writer.Write(head, body, tail, deflates: level > 0 && length >= SmallestToCompress);
    }

    private static byte[] CompressHarder(ReadOnlySpan<byte> head, ReadOnlySpan<byte> body, ReadOnlySpan<byte> tail, int level)
    {
        var member = new MemoryStream(head.Length + body.Length / 5);
        using (var gzip = new GZipStream(member, new ZLibCompressionOptions { CompressionLevel = level }, leaveOpen: true))
        {
            gzip.Write(head);
            gzip.Write(body);
            gzip.Write(tail);
        }

        return member.ToArray();
    }

    private byte[] Write(ReadOnlySpan<byte> head, ReadOnlySpan<byte> body, ReadOnlySpan<byte> tail, bool deflates)
    {
        var length = head.Length + body.Length + tail.Length;
        member.ResetWrittenCount();
        checksum.Reset();
        member.Write(Header);
        if (length <= LargestToJoin)
        {
            joined.ResetWrittenCount();
            joined.Write(head);
            joined.Write(body);
            joined.Write(tail);
            Append(joined.WrittenSpan, deflates, isLast: true);
        }
        else
        {
            Append(head, deflates: false, isLast: false);
            Append(body, deflates, isLast: false);
            Append(tail, deflates: false, isLast: true);
        }

        var finished = GC.AllocateUninitializedArray<byte>(member.WrittenCount + 8);
        member.WrittenSpan.CopyTo(finished);
        BinaryPrimitives.WriteUInt32LittleEndian(finished.AsSpan(^8), checksum.GetCurrentHashAsUInt32());
        BinaryPrimitives.WriteInt32LittleEndian(finished.AsSpan(^4), length);
        return finished;
    }

    private void Append(ReadOnlySpan<byte> part, bool deflates, bool isLast)
    {
        checksum.Append(part);
        if (deflates)
        {
            deflater.Compress(part, member, isLast);
        }
        else
        {
            Deflater.Store(part, member, isLast);
        }
    }
}
