using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Seine.Archiving;

/// <summary>Makes one gzip member, so that a reader can start at any record.</summary>
internal static class GzipMember
{
    // Below this, setting up a compressor costs far more than it saves.
    private const int SmallestToCompress = 1_024;
    private const int LargestKeptBuffer = 1 << 21;

    [ThreadStatic]
    private static MemoryStream? reused;

    private static ReadOnlySpan<byte> Header => [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 0xFF];

    /// <summary>The three parts, one after another.</summary>
    /// <param name="level">From 0, which only stores, to 9.</param>
    public static byte[] Of(ReadOnlySpan<byte> head, ReadOnlySpan<byte> body, ReadOnlySpan<byte> tail, int level)
    {
        var length = head.Length + body.Length + tail.Length;
        if (length < SmallestToCompress)
        {
            // One stored block (RFC 1951), with room for its length, and for the checksum and length that end a member.
            byte[] stored = [.. Header, 1, 0, 0, 0, 0, .. head, .. body, .. tail, 0, 0, 0, 0, 0, 0, 0, 0];
            BinaryPrimitives.WriteInt32LittleEndian(stored.AsSpan(11), length | (~length << 16));
            BinaryPrimitives.WriteUInt32LittleEndian(stored.AsSpan(^8), Crc32.HashToUInt32(stored.AsSpan(15, length)));
            BinaryPrimitives.WriteInt32LittleEndian(stored.AsSpan(^4), length);
            return stored;
        }

        var member = reused is { Capacity: <= LargestKeptBuffer } ? reused : reused = new(1 << 16);
        member.SetLength(0);
        using (var gzip = new GZipStream(member, new ZLibCompressionOptions { CompressionLevel = level }, leaveOpen: true))
        {
            gzip.Write(head);
            gzip.Write(body);
            gzip.Write(tail);
        }

        return member.ToArray();
    }
}
