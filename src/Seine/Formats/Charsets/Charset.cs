using System.Globalization;
using System.Text;

namespace Seine.Charsets;

/// <summary>An encoding of the WHATWG Encoding Standard, under the name that the standard gives it.</summary>
internal sealed class Charset
{
    public static readonly Charset Utf8 = new("UTF-8", 65001);
    public static readonly Charset Utf16LittleEndian = new("UTF-16LE", 1200);
    public static readonly Charset Utf16BigEndian = new("UTF-16BE", 1201);
    public static readonly Charset Windows1252 = new("windows-1252", 1252);

    private readonly int codePage;

    public Charset(string name, int codePage) => (Name, this.codePage) = (name, codePage);

    public string Name { get; }

    /// <summary>Decodes without throwing: bad bytes become U+FFFD.</summary>
    public Encoding Encoding => field ??= With(EncoderFallback.ReplacementFallback);

    public bool IsUtf16 => this == Utf16LittleEndian || this == Utf16BigEndian;

    /// <summary>The charset that a label such as <c>cp1251</c> names, or null for an unknown label.</summary>
    public static Charset? FromLabel(ReadOnlySpan<char> label)
    {
        label = label.Trim("\t\n\f\r ");
        return label.Equals("utf-8", StringComparison.OrdinalIgnoreCase) ? Utf8 : CharsetLabels.Find(label);
    }

    /// <summary>The charset that a byte order mark announces, or null.</summary>
    public static Charset? FromByteOrderMark(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Utf8,
        [0xFF, 0xFE, ..] => Utf16LittleEndian,
        [0xFE, 0xFF, ..] => Utf16BigEndian,
        _ => null,
    };

    /// <summary>The text, less any byte order mark.</summary>
    public string GetString(ReadOnlySpan<byte> bytes) => Encoding.GetString(bytes[MarkLength(bytes)..]);

    /// <summary>The text as UTF-8, less any byte order mark. Bytes that need no change are neither copied nor checked.</summary>
    public ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes)
    {
        bytes = bytes[MarkLength(bytes.Span)..];
        if (this == Utf8 || (!IsUtf16 && Name != CharsetLabels.Iso2022Japanese && Ascii.IsValid(bytes.Span)))
        {
            return bytes;
        }

        // In pieces, so that a large page never stands in memory as UTF-16. A byte gives at most three, and so does an unfinished
        // character at the end. What stays unwritten of a large buffer takes no memory.
        var buffer = GC.AllocateUninitializedArray<byte>((int)Math.Min(3 * (bytes.Length + 1L), Array.MaxLength));
        var utf8 = new MemoryStream(buffer);
        using (var transcoder = Encoding.CreateTranscodingStream(utf8, Encoding.UTF8, Encoding, leaveOpen: true))
        {
            transcoder.Write(bytes.Span);
        }

        return buffer.AsMemory(0, (int)utf8.Position);
    }

    /// <summary>Percent-encodes what is not ASCII in a link's query, as a browser does on a page in this charset.</summary>
    public string EncodeQuery(string query)
    {
        var encoding = IsUtf16 ? Encoding.UTF8 : WithoutSubstitutes;
        var encoded = new StringBuilder();
        Span<byte> bytes = stackalloc byte[16];
        for (var rest = query.AsSpan(); !rest.IsEmpty;)
        {
            Rune.DecodeFromUtf16(rest, out var rune, out var length);
            var count = encoding.GetBytes(rest[..length], bytes);
            foreach (var next in bytes[..count])
            {
                if (rune.IsAscii || next is > 0x20 and < 0x7F and not (byte)'#')
                {
                    encoded.Append((char)next);
                }
                else
                {
                    encoded.Append(CultureInfo.InvariantCulture, $"%{next:X2}");
                }
            }

            encoded.Append(count == 0 ? $"%26%23{rune.Value}%3B" : "");
            rest = rest[length..];
        }

        return encoded.ToString();
    }

    public override string ToString() => Name;

    private Encoding WithoutSubstitutes => field ??= With(new EncoderReplacementFallback(""));

    private int MarkLength(ReadOnlySpan<byte> bytes) => FromByteOrderMark(bytes) != this ? 0 : IsUtf16 ? 2 : 3;

    private Encoding With(EncoderFallback unmappable)
    {
        var undecodable = new DecoderReplacementFallback("\uFFFD");
        return CodePagesEncodingProvider.Instance.GetEncoding(codePage, unmappable, undecodable)
            ?? Encoding.GetEncoding(codePage, unmappable, undecodable);
    }
}
