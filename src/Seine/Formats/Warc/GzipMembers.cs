using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Seine.Warc;

/// <summary>
/// The content of a gzip file. Unlike <see cref="GZipStream"/> it knows where each member starts and ends, and throws
/// <see cref="InvalidDataException"/> when the file is cut short. One read never returns bytes of two members.
/// </summary>
internal sealed class GzipMembers(ByteWindow file) : ForwardStream
{
    private const int TrailerLength = 8;
    private const int LongestHeader = 128 * 1024;

    private readonly Feed feed = new(file);
    private readonly Crc32 checksum = new();
    private DeflateStream? member;

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B, 8];

    /// <summary>Where in the file the member last read from starts.</summary>
    public long MemberStart { get; private set; }

    /// <summary>While set, the end of a member reads as the end of the stream.</summary>
    public bool StopsAtMemberEnd { get; set; }

    /// <summary>The file may end after a member's last block, as some web servers end it.</summary>
    public bool MayLackLastTrailer { get; init; }

    /// <summary>How many bytes the current member has given.</summary>
    public long Inflated { get; private set; }

    /// <summary>The last read failed, so what the current member gave cannot be trusted.</summary>
    public bool IsDamaged { get; private set; }

    /// <summary>Reads on. After damage was reported, it goes on at the next thing that looks like a member.</summary>
    public override int Read(Span<byte> buffer)
    {
        if (IsDamaged)
        {
            CloseMember();
            file.Advance(file.Position == MemberStart && !file.Bytes.IsEmpty ? 1 : 0);
            file.SkipTo(Magic);
        }

        IsDamaged = true;
        var read = ReadMembers(buffer);
        IsDamaged = false;
        return read;
    }

    private int ReadMembers(Span<byte> buffer)
    {
        while (!buffer.IsEmpty && (member is not null || (!StopsAtMemberEnd && OpenMember())))
        {
            var read = Inflate(buffer);
            if (read > 0)
            {
                checksum.Append(buffer[..read]);
                Inflated += read;
                return read;
            }

            ReadTrailer();
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        CloseMember();
        feed.Dispose();
        base.Dispose(disposing);
    }

    private bool OpenMember()
    {
        if (!file.SkipAny([0]))
        {
            return false;
        }

        MemberStart = file.Position;
        file.Advance(HeaderLength());
        (member, Inflated) = (new DeflateStream(feed, CompressionMode.Decompress, leaveOpen: true), 0);
        checksum.Reset();
        return true;
    }

    private int HeaderLength()
    {
        var length = 10;
        if (!file.Peek(length).StartsWith(Magic))
        {
            throw Magic.StartsWith(file.Bytes)
                ? CutShort()
                : new InvalidDataException("bytes that are not gzip follow the gzip data");
        }

        // The optional parts of RFC 1952: extra fields, a name, a comment and a checksum.
        var flags = Need(length)[3];
        length += (flags & 4) == 0 ? 0 : 2 + BinaryPrimitives.ReadUInt16LittleEndian(Need(length + 2)[length..]);
        for (var texts = int.PopCount(flags & (8 | 16)); texts > 0; texts--)
        {
            length = file.Find(0, Need(length).Length, LongestHeader) is >= 0 and var end ? end + 1 : throw CutShort();
        }

        return Need(length + (flags & 2)).Length;
    }

    private ReadOnlySpan<byte> Need(int count) => file.Peek(count).Length >= count ? file.Bytes[..count] : throw CutShort();

    private int Inflate(Span<byte> buffer)
    {
        try
        {
            return member!.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("the gzip data is corrupt", error);
        }
    }

    // DeflateStream does not say how much of its last helping it used. The trailer marks the spot, and we know what it must hold.
    private void ReadTrailer()
    {
        Span<byte> trailer = stackalloc byte[TrailerLength];
        BinaryPrimitives.WriteUInt32LittleEndian(trailer, checksum.GetCurrentHashAsUInt32());
        BinaryPrimitives.WriteUInt32LittleEndian(trailer[4..], (uint)Inflated);
        var window = feed.Lent + TrailerLength;
        var bytes = file.Peek(window);
        var found = bytes[..Math.Min(window, bytes.Length)].IndexOf(trailer);
        var endsEarly = bytes.Length <= TrailerLength;
        if (found < 0 && !(endsEarly && feed.Lent > 0 && MayLackLastTrailer))
        {
            throw endsEarly ? CutShort() : new InvalidDataException("the gzip data does not match its checksum");
        }

        file.Advance(found < 0 ? bytes.Length : found + TrailerLength);
        CloseMember();
    }

    private void CloseMember()
    {
        member?.Dispose();
        (member, feed.Lent) = (null, 0);
    }

    private static InvalidDataException CutShort() => new("the gzip data is cut short");

    /// <summary>Hands the file to the inflater, consuming each helping only when the next is asked for.</summary>
    private sealed class Feed(ByteWindow file) : ForwardStream
    {
        public int Lent { get; set; }

        public override int Read(Span<byte> buffer)
        {
            file.Advance(Lent);

            // The file's last bytes are handed over separately: an inflater that needs them leaves no room for a trailer.
            var ahead = file.Peek(TrailerLength + 1).Length;
            Lent = Math.Min(ahead > TrailerLength ? ahead - TrailerLength : ahead, buffer.Length);
            file.Bytes[..Lent].CopyTo(buffer);
            return Lent;
        }
    }
}
