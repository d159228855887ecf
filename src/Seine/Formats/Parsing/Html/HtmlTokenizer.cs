using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Seine.Parsing.Html;

internal enum TokenKind : byte
{
    End,
    Text,

    /// <summary>The text of a CDATA section, in which character references mean nothing.</summary>
    Literal,
    StartTag,
    EndTag,
}

/// <summary>
/// The HTML Standard's tokenizer over UTF-8. It allocates nothing: tokens are slices of the input, with their character
/// references still in them. Comments and doctypes are passed over.
/// </summary>
internal ref struct HtmlTokenizer(ReadOnlySpan<byte> html)
{
    /// <summary>Each byte in lower case, or 0 for those that end a name.</summary>
    private static readonly byte[] NameBytes = [.. Enumerable.Range(0, 256).Select(b => (byte)(
        "\t\n\f\r />".Contains((char)b) ? 0 : b == 0 ? 0xFF : b is >= 'A' and <= 'Z' ? b + 32 : b))];

    private readonly ReadOnlySpan<byte> html = html;
    private Values values;
    private ulong present;
    private int position;

    /// <summary>Inside SVG, MathML or XHTML, where CDATA sections exist.</summary>
    public bool InXml { get; set; }

    /// <summary>Where the token starts in the input.</summary>
    public int Offset { get; private set; }

    /// <summary>Where what was last read ends in the input.</summary>
    public readonly int Position => position;

    public Tag Tag { get; private set; }

    public bool SelfClosing { get; private set; }

    public ReadOnlySpan<byte> Text { get; private set; }

    /// <summary>The input from the start of the token to its very end.</summary>
    public readonly ReadOnlySpan<byte> Rest => html[Offset..];

    public readonly bool HasAttributes => present != 0;

    /// <summary>The attribute's value as written, or nothing.</summary>
    public readonly ReadOnlySpan<byte> this[AttributeName name] =>
        Has(name) ? html.Slice(values[(int)name].Start, values[(int)name].Length) : default;

    public readonly bool Has(AttributeName name) => (present & (1UL << (int)name)) != 0;

    /// <param name="names">A bit for each <see cref="AttributeName"/>.</param>
    public readonly bool HasAny(ulong names) => (present & names) != 0;

    /// <summary>The attribute's decoded value, or null.</summary>
    public readonly string? Value(AttributeName name) =>
        Has(name) ? Encoding.UTF8.GetString(CharacterReferences.DecodeAttribute(this[name])) : null;

    public TokenKind Next()
    {
        while (position < html.Length)
        {
            var start = Offset = position;
            if (html[start] != '<' || start + 1 == html.Length)
            {
                return ReadText(start);
            }

            var second = html[start + 1];
            if (char.IsAsciiLetter((char)second))
            {
                return ReadTag(start + 1) ? TokenKind.StartTag : TokenKind.End;
            }

            if (second == '/' && start + 2 < html.Length && char.IsAsciiLetter((char)html[start + 2]))
            {
                return ReadTag(start + 2) ? TokenKind.EndTag : TokenKind.End;
            }

            if (second is not ((byte)'!' or (byte)'?') && (second != '/' || start + 2 == html.Length))
            {
                return ReadText(start);
            }

            if (InXml && html[start..].StartsWith("<![CDATA["u8))
            {
                var rest = html[(Offset += 9)..];
                Text = rest.IndexOf("]]>"u8) is >= 0 and var end ? rest[..end] : rest;
                position = Offset + Text.Length + 3;
                return TokenKind.Literal;
            }

            position += RawText.CommentLength(html[start..]);
        }

        return TokenKind.End;
    }

    /// <summary>Consumes the content of the script, style, title or other raw element that has just started.</summary>
    public ReadOnlySpan<byte> ReadRawText()
    {
        var text = html.Slice(position, RawText.Length(html[position..], Tag, html[(Offset + 1)..position]));
        position += text.Length;
        return text;
    }

    /// <summary>Most runs are shorter than one vector, so a call to <c>IndexOf</c> would cost more than the search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(ReadOnlySpan<byte> html, int from, byte wanted)
    {
        for (; from <= html.Length - Vector256<byte>.Count; from += Vector256<byte>.Count)
        {
            var block = Vector256.LoadUnsafe(in html[from]);
            if (Vector256.Equals(block, Vector256.Create(wanted)).ExtractMostSignificantBits() is not 0 and var found)
            {
                return from + BitOperations.TrailingZeroCount(found);
            }
        }

        return html[from..].IndexOf(wanted) is >= 0 and var at ? from + at : html.Length;
    }

    private static bool IsSpace(byte b) => b <= ' ' && b is (byte)' ' or (byte)'\n' or (byte)'\t' or (byte)'\r' or (byte)'\f';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipSpaces(ReadOnlySpan<byte> html, int at)
    {
        while ((uint)at < (uint)html.Length && IsSpace(html[at]))
        {
            at++;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TokenKind ReadText(int start)
    {
        position = Find(html, start + 1, (byte)'<');
        Text = html[start..position];
        return TokenKind.Text;
    }

    /// <summary>Returns false when the input ends inside the tag.</summary>
    private bool ReadTag(int at)
    {
        var input = html;
        var key = 0UL;
        for (; (uint)at < (uint)input.Length && NameBytes[input[at]] is not 0 and var next; at++)
        {
            key = NameTable.Fold(key, next);
        }

        Tag = NameTable.Tags.Find(key) is not 0 and var known ? (Tag)known : Tag.Other + (byte)(NameTable.Slot(key) % 128);
        present = 0;
        var afterSlash = false;
        while ((uint)at < (uint)input.Length)
        {
            var current = input[at];
            if (current == '>')
            {
                (position, SelfClosing) = (at + 1, afterSlash);
                return true;
            }

            afterSlash = current == '/';
            at = NameBytes[current] == 0 ? at + 1 : ReadAttribute(input, at);
        }

        position = input.Length;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReadAttribute(ReadOnlySpan<byte> input, int at)
    {
        ulong key = NameBytes[input[at++]];
        for (; (uint)at < (uint)input.Length && NameBytes[input[at]] is not (0 or (byte)'=') and var next; at++)
        {
            key = NameTable.Fold(key, next);
        }

        at = SkipSpaces(input, at);
        int start = at, end = at;
        if (at < input.Length && input[at] == '=')
        {
            start = at = SkipSpaces(input, at + 1);
            if (at < input.Length && input[at] is (byte)'"' or (byte)'\'')
            {
                end = Find(input, ++start, input[at]);
                at = end + 1;
            }
            else
            {
                at = end = input[at..].IndexOfAny("\t\n\f\r >"u8) is >= 0 and var length ? at + length : input.Length;
            }
        }

        var name = NameTable.Attributes.Find(key);
        if (name != 0 && !Has((AttributeName)name))
        {
            present |= 1UL << name;
            values[name] = (start, end - start);
        }

        return at;
    }

    [InlineArray((int)AttributeName.XmlLang + 1)]
    private struct Values
    {
        private (int Start, int Length) first;
    }
}
