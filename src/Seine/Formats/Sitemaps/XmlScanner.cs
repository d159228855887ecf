using System.Buffers;
using System.Net;
using System.Text;
using System.Text.Unicode;

namespace Seine.Sitemaps;

/// <summary>
/// Walks the tags of XML that need not be well formed: sitemaps are full of bare ampersands, stray warnings and missing
/// ends, where a conforming parser must stop. It only moves forward, and expands no entity that a document defines.
/// </summary>
internal ref struct XmlScanner(ReadOnlySpan<byte> xml)
{
    private const int LongestValue = 64 * 1024;
    private static readonly SearchValues<byte> NameEnd = SearchValues.Create(" \t\r\n/"u8);

    private ReadOnlySpan<byte> rest = xml;
    private ReadOnlySpan<byte> attributes;

    /// <summary>The current tag's namespace prefix with its colon, or nothing.</summary>
    public ReadOnlySpan<byte> Prefix { get; private set; }

    public ReadOnlySpan<byte> Name { get; private set; }

    public bool IsEnd { get; private set; }

    public readonly bool IsEmpty => attributes.EndsWith((byte)'/');

    /// <summary>UTF-8, or Latin-1 where it is not valid.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes[..Math.Min(bytes.Length, LongestValue)];
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    public readonly bool Is(ReadOnlySpan<byte> name) => Ascii.EqualsIgnoreCase(Name, name);

    public bool NextTag()
    {
        do
        {
            TakeUntil("<"u8);
        }
        while (TakeSpecial(out _));

        var more = rest.Length;
        var tag = TakeUntil(">"u8);
        IsEnd = tag.StartsWith((byte)'/');
        var name = tag[(IsEnd ? 1 : 0)..];
        attributes = name.IndexOfAny(NameEnd) is >= 0 and var end ? name[end..] : [];
        name = name[..^attributes.Length];
        Prefix = name[..(name.IndexOf((byte)':') + 1)];
        Name = name[Prefix.Length..];
        return tag.Length < more;
    }

    /// <summary>The text up to the next tag, trimmed. Empty if the document ends first, as the text may be cut.</summary>
    public string ReadText()
    {
        var text = "";
        for (var pieces = 0; pieces < 16 && !IsEmpty && rest.IndexOf((byte)'<') is >= 0 and var end; pieces++)
        {
            text += Unescape(rest[..end]);
            var tag = rest[end..];
            rest = tag[1..];
            if (!TakeSpecial(out var literal))
            {
                rest = tag;
                return text.Trim();
            }

            text += Decode(literal);
        }

        return "";
    }

    public readonly string? Attribute(ReadOnlySpan<byte> name)
    {
        for (var rest = attributes; rest.IndexOfAny("\"'"u8) is >= 0 and var open;)
        {
            var value = rest[(open + 1)..];
            var close = value.IndexOf(rest[open]);
            if (close < 0)
            {
                break;
            }

            if (rest[..open].Trim(" \t\r\n="u8).SequenceEqual(name))
            {
                return Unescape(value[..close]).Trim();
            }

            rest = value[(close + 1)..];
        }

        return null;
    }

    private static string Unescape(ReadOnlySpan<byte> text) => WebUtility.HtmlDecode(Decode(text));

    /// <summary>Just after a "&lt;", takes a comment, a declaration or a CDATA section, whose text it gives.</summary>
    private bool TakeSpecial(out ReadOnlySpan<byte> literal)
    {
        var special = rest is [(byte)'!' or (byte)'?', ..];
        literal = [];
        if (rest.StartsWith("![CDATA["u8))
        {
            literal = TakeUntil("]]>"u8)["![CDATA[".Length..];
        }
        else if (special)
        {
            TakeUntil(rest.StartsWith("!--"u8) ? "-->"u8 : ">"u8);
        }

        return special;
    }

    private ReadOnlySpan<byte> TakeUntil(ReadOnlySpan<byte> marker)
    {
        var end = rest.IndexOf(marker);
        var taken = end < 0 ? rest : rest[..end];
        rest = end < 0 ? [] : rest[(end + marker.Length)..];
        return taken;
    }
}
