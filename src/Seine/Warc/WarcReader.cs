using System.Globalization;

namespace Seine.Warc;

/// <summary>
/// Reads WARC and WET records from a stream's current position: plain, gzipped record by record, or gzipped whole.
/// The stream stays open. To read one record of a file, seek to its offset first.
/// </summary>
internal sealed class WarcReader : IDisposable
{
    public const int MaxHeadLength = 256 * 1024;

    private readonly ByteWindow _file;
    private readonly GzipMembers? _gzip;
    private readonly ByteWindow _content;
    private bool _afterDamage;
    private long? _offset;

    public WarcReader(Stream stream)
    {
        _file = new(stream, 32 * 1024);
        _gzip = _file.Peek(2).StartsWith(GzipMembers.Magic[..2]) ? new(_file) : null;
        _content = _gzip is null ? _file : new(_gzip, 4096);
    }

    /// <summary>A longer block is passed over, and its record is marked <see cref="WarcRecord.IsOversize"/>.</summary>
    public int MaxBlockLength { get; init; } = 1 << 30;

    private long Position => _gzip?.MemberStart ?? _file.Position;

    /// <summary>The next record, or null at the end.</summary>
    /// <param name="onDamage">Hears of each damaged stretch, after which the next sound record is returned.</param>
    /// <exception cref="WarcDamageException">There is damage, and no one to hear of it.</exception>
    public WarcRecord? Read(Action<WarcDamageException>? onDamage = null)
    {
        while (true)
        {
            var searching = _afterDamage;
            try
            {
                _afterDamage = false;
                return searching && !_content.SkipTo("WARC/1."u8) ? null : ReadRecord();
            }
            catch (InvalidDataException error)
            {
                _afterDamage = true;
                _content.Advance(_gzip is { IsDamaged: true } ? _content.Bytes.Length : 0);
                if (!searching)
                {
                    var damage = new WarcDamageException(_offset ?? Position, error.Message);
                    (onDamage ?? throw damage)(damage);
                }
            }
        }
    }

    public void Dispose() => _gzip?.Dispose();

    private WarcRecord? ReadRecord()
    {
        _offset = null;
        if (!_content.SkipAny("\r\n"u8))
        {
            return null;
        }

        _offset = Position;
        var startsMember = _gzip?.Inflated == _content.Bytes.Length;
        var head = ReadHead();
        if (!long.TryParse(head["Content-Length"], NumberStyles.None, CultureInfo.InvariantCulture, out var length))
        {
            throw new InvalidDataException("the record has no valid Content-Length");
        }

        var block = ReadBlock(length);
        var standsAlone = (ReadEnd() && startsMember) || _gzip is null;
        return new(head, block, _offset.Value, standsAlone ? _file.Position - _offset.Value : 0) { IsOversize = length > MaxBlockLength };
    }

    private MessageHead ReadHead()
    {
        if (!_content.Peek("WARC/".Length).StartsWith("WARC/"u8))
        {
            throw new InvalidDataException("no WARC record starts here");
        }

        var (length, blank) = (0, false);
        while (!blank)
        {
            var end = _content.Find((byte)'\n', length, MaxHeadLength);
            if (end < 0)
            {
                var passed = _content.Bytes.Length;
                _content.Advance(Math.Min(passed, MaxHeadLength));
                throw passed > MaxHeadLength ? new($"the record's header is longer than {MaxHeadLength} bytes") : CutShort();
            }

            (length, blank) = (end + 1, _content.Bytes[length..end] is [] or [(byte)'\r']);
        }

        var head = new MessageHead(_content.Bytes[..length].ToArray());
        _content.Advance(length);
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

            var read = _content.Read(keep ? block.AsSpan((int)done) : block.AsSpan(0, (int)Math.Min(block.Length, length - done)));
            done += read > 0 ? read : throw CutShort();
        }

        return keep ? block : [];
    }

    /// <summary>Reads the blank lines after a block, and returns whether its gzip member, or the file, ends there.</summary>
    private bool ReadEnd()
    {
        try
        {
            _gzip?.StopsAtMemberEnd = true;
            var blockEnd = _content.Position;
            var more = _content.SkipAny("\r\n"u8);
            return more && _content.Position == blockEnd
                ? throw new InvalidDataException("the record does not end where its Content-Length says")
                : !more;
        }
        finally
        {
            _gzip?.StopsAtMemberEnd = false;
        }
    }

    private static InvalidDataException CutShort() => new("the record is cut short");
}
