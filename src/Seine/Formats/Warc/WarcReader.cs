using System.Globalization;

namespace Seine.Warc;

/// <summary>Reads WARC 1.0 and 1.1, WET and WAT files: plain, gzipped record by record, or gzipped whole.</summary>
/// <remarks>One thread uses a reader at a time. Its records may be kept, and handed to other threads.</remarks>
public sealed class WarcReader : IDisposable
{
    internal const int MaxHeadLength = 256 * 1024;

    private const int LongestBlock = 1 << 30;

    private readonly ByteWindow file;
    private readonly GzipMembers? gzip;
    private readonly ByteWindow content;
    private readonly Stream? owned;
    private bool afterDamage;
    private bool isDisposed;
    private long? offset;

    /// <summary>Opens a file, which another program may still be writing.</summary>
    /// <param name="path">The file's name. Its bytes, and not its name, say whether it is gzipped.</param>
    public WarcReader(string path)
        : this(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0), ownsStream: true)
    {
    }

    /// <summary>Reads from a stream's position on, so seek to a record's offset to start there. The stream stays open.</summary>
    /// <param name="stream">The file's bytes. It need not be able to seek.</param>
    public WarcReader(Stream stream)
        : this(stream ?? throw new ArgumentNullException(nameof(stream)), ownsStream: false)
    {
    }

    private WarcReader(Stream stream, bool ownsStream)
    {
        owned = ownsStream ? stream : null;
        file = new(stream, 32 * 1024);
        gzip = file.Peek(2).StartsWith(GzipMembers.Magic[..2]) ? new(file) : null;
        content = gzip is null ? file : new(gzip, 4096);
    }

    /// <summary>
    /// The longest block that is held in memory, from 0 to the default of 1 GiB. A longer one is passed over, and its record is
    /// marked <see cref="WarcRecord.IsOversize"/>.
    /// </summary>
    public int MaxBlockLength
    {
        get;
        init => field = value is >= 0 and <= LongestBlock
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxBlockLength), value, "It must be from 0 to 1 GiB.");
    } = LongestBlock;

    private long Position => gzip?.MemberStart ?? file.Position;

    /// <summary>The records that have not been read yet, one at a time.</summary>
    /// <param name="onDamage">Is told of each damaged stretch, after which reading goes on at the next sound record.</param>
    /// <exception cref="WarcDamageException">There is damage, and no <paramref name="onDamage"/>.</exception>
    public IEnumerable<WarcRecord> Records(Action<WarcDamageException>? onDamage = null)
    {
        while (Read(onDamage) is { } record)
        {
            yield return record;
        }
    }

    /// <summary>The next of <see cref="Records"/>, or null at the end.</summary>
    internal WarcRecord? Read(Action<WarcDamageException>? onDamage = null)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        while (true)
        {
            var searching = afterDamage;
            try
            {
                afterDamage = false;
                return searching && !content.SkipTo("WARC/1."u8) ? null : ReadRecord();
            }
            catch (InvalidDataException error)
            {
                afterDamage = true;
                content.Advance(gzip is { IsDamaged: true } ? content.Bytes.Length : 0);
                if (!searching)
                {
                    var damage = new WarcDamageException(offset ?? Position, error.Message);
                    (onDamage ?? throw damage)(damage);
                }
            }
        }
    }

    /// <summary>Closes the file, if this reader opened it.</summary>
    public void Dispose()
    {
        isDisposed = true;
        gzip?.Dispose();
        owned?.Dispose();
    }

    private WarcRecord? ReadRecord()
    {
        offset = null;
        if (!content.SkipAny("\r\n"u8))
        {
            return null;
        }

        offset = Position;
        var startsMember = gzip?.Inflated == content.Bytes.Length;
        var head = ReadHead();
        if (!long.TryParse(head["Content-Length"], NumberStyles.None, CultureInfo.InvariantCulture, out var length))
        {
            throw new InvalidDataException("the record has no valid Content-Length");
        }

        var block = ReadBlock(length);
        var standsAlone = (ReadEnd() && startsMember) || gzip is null;
        var stored = standsAlone ? file.Position - offset.Value : 0;
        return new(head, block, offset.Value, stored) { IsOversize = length > MaxBlockLength };
    }

    private MessageHead ReadHead()
    {
        if (!content.Peek("WARC/".Length).StartsWith("WARC/"u8))
        {
            throw new InvalidDataException("no WARC record starts here");
        }

        var (length, blank) = (0, false);
        while (!blank)
        {
            var end = content.Find((byte)'\n', length, MaxHeadLength);
            if (end < 0)
            {
                var passed = content.Bytes.Length;
                content.Advance(Math.Min(passed, MaxHeadLength));
                throw passed > MaxHeadLength ? new($"the record's header is longer than {MaxHeadLength} bytes") : CutShort();
            }

            (length, blank) = (end + 1, content.Bytes[length..end] is [] or [(byte)'\r']);
        }

        var head = new MessageHead(content.Bytes[..length].ToArray());
        content.Advance(length);
        return head;
    }

    // Memory follows the bytes that arrive, because a damaged length can claim anything.
    private byte[] ReadBlock(long length)
    {
        var keep = length <= MaxBlockLength;
        var block = GC.AllocateUninitializedArray<byte>((int)Math.Min(length, 1 << 20));
        for (var done = 0L; done < length;)
        {
            if (keep && done == block.Length)
            {
                Array.Resize(ref block, (int)Math.Min(length, done * 4));
            }

            var space = keep ? block.AsSpan((int)done) : block.AsSpan(0, (int)Math.Min(block.Length, length - done));
            var read = content.Read(space);
            done += read > 0 ? read : throw CutShort();
        }

        return keep ? block : [];
    }

    /// <summary>Reads the blank lines after a block, and returns whether its gzip member, or the file, ends there.</summary>
    private bool ReadEnd()
    {
        try
        {
            gzip?.StopsAtMemberEnd = true;
            var blockEnd = content.Position;
            var more = content.SkipAny("\r\n"u8);
            return more && content.Position == blockEnd
                ? throw new InvalidDataException("the record does not end where its Content-Length says")
                : !more;
        }
        finally
        {
            gzip?.StopsAtMemberEnd = false;
        }
    }

    private static InvalidDataException CutShort() => new("the record is cut short");
}
