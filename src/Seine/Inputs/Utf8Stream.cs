using System.Text;
using Seine.Charsets;
using Seine.Warc;

namespace Seine.Inputs;

/// <summary>
/// Text in any encoding, as UTF-8 without a byte-order mark. Unmarked text passes through while it is ASCII, and its
/// encoding is decided at the first byte that is not, which may be a million lines in.
/// </summary>
internal sealed class Utf8Stream : ForwardStream
{
    private const int SampleLength = 32 * 1024;

    private readonly ByteWindow _source;
    private Stream? _decided;

    public Utf8Stream(Stream source, Charset? given)
    {
        _source = new(source, SampleLength);
        var start = _source.Peek(512);
        var marked = start is [0xFF, 0xFE, 0, 0, ..] ? Encoding.UTF32 : Charset.FromByteOrderMark(start)?.Encoding;
        HasByteOrderMark = marked is not null;
        var wide = start.Contains((byte)0) && CharsetDetector.Detect(start) is { IsUtf16: true } utf16 ? utf16 : null;
        _source.Advance(marked?.Preamble.Length ?? 0);
        _decided = (marked ?? (given ?? wide)?.Encoding) is { } encoding ? Decode(encoding) : null;
    }

    public bool HasByteOrderMark { get; }

    /// <summary>The legacy code page that was guessed, or null.</summary>
    public Charset? Guess { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        if (_decided is null)
        {
            var bytes = _source.Peek(1);
            if (Ascii.IsValid(bytes[..Math.Min(bytes.Length, buffer.Length)]))
            {
                return bytes.IsEmpty ? 0 : _source.Read(buffer);
            }

            // The sample ends on an ASCII byte, so that no character is cut in two.
            var sample = _source.Peek(bytes.Length + SampleLength);
            var whole = sample.Length < bytes.Length + SampleLength ? sample.Length : sample.LastIndexOfAnyInRange((byte)0, (byte)0x7F);
            var charset = CharsetDetector.Detect(whole > sample.Length - 4096 ? sample[..whole] : sample);
            Guess = charset == Charset.Utf8 ? null : charset;
            _decided = Decode(charset.Encoding);
        }

        return _decided.Read(buffer);
    }

    protected override void Dispose(bool disposing)
    {
        _decided?.Dispose();
        base.Dispose(disposing);
    }

    private Stream Decode(Encoding encoding) =>
        encoding is UTF8Encoding ? _source.AsStream() : Encoding.CreateTranscodingStream(_source.AsStream(), encoding, Encoding.UTF8);
}
