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

    private readonly ByteWindow source;
    private Stream? decided;

    public Utf8Stream(Stream source, Charset? given)
    {
        this.source = new(source, SampleLength);
        var start = this.source.Peek(512);
        var marked = start is [0xFF, 0xFE, 0, 0, ..] ? Encoding.UTF32 : Charset.FromByteOrderMark(start)?.Encoding;
        HasByteOrderMark = marked is not null;
        var wide = CharsetDetector.UnmarkedUtf16(start);
        this.source.Advance(marked?.Preamble.Length ?? 0);
        decided = (marked ?? (given ?? wide)?.Encoding) is { } encoding ? Decode(encoding) : null;
    }

    public bool HasByteOrderMark { get; }

    /// <summary>The legacy code page that was guessed, or null.</summary>
    public Charset? Guess { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        if (decided is null)
        {
            var bytes = source.Peek(1);
            if (Ascii.IsValid(bytes[..Math.Min(bytes.Length, buffer.Length)]))
            {
                return bytes.IsEmpty ? 0 : source.Read(buffer);
            }

            // The sample ends on an ASCII byte, so that no character is cut in two.
            var sample = source.Peek(bytes.Length + SampleLength);
            var end = sample.LastIndexOfAnyInRange((byte)0, (byte)0x7F);
            var isPart = sample.Length >= bytes.Length + SampleLength;

            // Guessing the code page of an image would take far longer than reading it.
            var charset = TextFile.LooksBinary(sample)
                ? Charset.Utf8
                : CharsetDetector.Detect(isPart && end > bytes.Length ? sample[..end] : sample);
            Guess = charset == Charset.Utf8 ? null : charset;
            decided = Decode(charset.Encoding);
        }

        return decided.Read(buffer);
    }

    protected override void Dispose(bool disposing)
    {
        decided?.Dispose();
        base.Dispose(disposing);
    }

    private Stream Decode(Encoding encoding) =>
        encoding is UTF8Encoding
            ? source.AsStream()
            : Encoding.CreateTranscodingStream(source.AsStream(), encoding, Encoding.UTF8);
}
