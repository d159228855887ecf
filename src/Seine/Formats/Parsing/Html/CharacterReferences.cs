using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using AngleSharp.Html;
using Seine.Charsets;

namespace Seine.Parsing.Html;

/// <summary>Decodes <c>&amp;amp;</c>, <c>&amp;#8212;</c> and their kind.</summary>
internal static class CharacterReferences
{
    /// <summary>The most UTF-8 that one reference yields: two code points.</summary>
    public const int MaxBytes = 8;

    private const int LongestName = 32;
    private const int LongestNameWithoutSemicolon = 6;

    /// <summary>Room for the decoded form of so many bytes. The worst case is six bytes from five.</summary>
    public static int RoomFor(int length) => length + (length / 4) + MaxBytes;

    public static ReadOnlySpan<byte> DecodeAttribute(ReadOnlySpan<byte> value)
    {
        if (!value.Contains((byte)'&'))
        {
            return value;
        }

        Span<byte> decoded = new byte[RoomFor(value.Length)];
        var length = 0;
        while (value.IndexOf((byte)'&') is >= 0 and var at)
        {
            value[..at].CopyTo(decoded[length..]);
            var (read, written) = Decode(value[at..], decoded[(length + at)..], inAttribute: true);
            length += at + written;
            value = value[(at + read)..];
        }

        value.CopyTo(decoded[length..]);
        return decoded[..(length + value.Length)];
    }

    /// <summary>Decodes the reference at the start of the input. An ampersand that starts none stands for itself.</summary>
    public static (int Read, int Written) Decode(ReadOnlySpan<byte> input, Span<byte> output, bool inAttribute)
    {
        var (read, text) = input switch
        {
            [_, (byte)'l', (byte)'t', (byte)';', ..] => (4, "<"),
            [_, (byte)'g', (byte)'t', (byte)';', ..] => (4, ">"),
            [_, (byte)'#', ..] => (0, null),
            _ when input.StartsWith("&nbsp;"u8) => (6, "\u00A0"),
            _ when input.StartsWith("&amp;"u8) => (5, "&"),
            _ when input.StartsWith("&quot;"u8) => (6, "\""),
            _ => Named(input, inAttribute),
        };
        return text is null ? Numeric(input, output) : (read, Encoding.UTF8.GetBytes(text, output));
    }

    private static (int Read, string Text) Named(ReadOnlySpan<byte> input, bool inAttribute)
    {
        var end = 1;
        while (end < input.Length && end < LongestName && char.IsAsciiLetterOrDigit((char)input[end]))
        {
            end++;
        }

        if (input[end..] is [(byte)';', ..] && Find(input[1..(end + 1)]) is { } whole)
        {
            return (end + 1, whole);
        }

        for (var cut = Math.Min(end, LongestNameWithoutSemicolon + 1); cut > 2; cut--)
        {
            // In a link, "&copy=1" is a parameter.
            var isParameter = inAttribute && (cut < end || input[cut..] is [(byte)'=', ..]);
            if (!isParameter && Find(input[1..cut]) is { } legacy)
            {
                return (cut, legacy);
            }
        }

        return (1, "&");
    }

    // The full table takes a tenth of a second to load, and most sites get by with the names of HTML 4. Two of those have moved.
    private static string? Find(ReadOnlySpan<byte> bytes)
    {
        var name = Encoding.ASCII.GetString(bytes);
        return name is not ("lang;" or "rang;") && WebUtility.HtmlDecode($"&{name}") is { Length: 1 } common
            ? common
            : FindInFullTable(name);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string? FindInFullTable(string name) => HtmlEntityProvider.Resolver.GetSymbol(name);

    private static (int Read, int Written) Numeric(ReadOnlySpan<byte> input, Span<byte> output)
    {
        var isHex = input is [_, _, (byte)'x' or (byte)'X', ..];
        var digits = isHex ? "0123456789abcdefABCDEF"u8 : "0123456789"u8;
        var first = isHex ? 3 : 2;
        int end = first, value = 0;
        for (; end < input.Length && digits.Contains(input[end]); end++)
        {
            var digit = input[end] <= '9' ? input[end] - '0' : (input[end] | 0x20) - 'a' + 10;
            value = Math.Min((value * (isHex ? 16 : 10)) + digit, 0x110000);
        }

        if (end == first)
        {
            output[0] = (byte)'&';
            return (1, 1);
        }

        var rune = value is >= 0x80 and <= 0x9F ? new Rune(Charset.Windows1252.GetString([(byte)value])[0])
            : value != 0 && Rune.IsValid(value) ? new Rune(value)
            : Rune.ReplacementChar;
        return (input[end..] is [(byte)';', ..] ? end + 1 : end, rune.EncodeToUtf8(output));
    }
}
