using System.Buffers;
using System.Text;

namespace Seine.Urls;

/// <summary>A URL under construction, in a fixed space. It percent-encodes each component by that component's rules.</summary>
internal ref struct UrlBuffer(Span<char> space)
{
    private static readonly SearchValues<char> PlainInQuery = PrintableExcept("\"#<>'");
    private static readonly SearchValues<char> PlainInPath = PrintableExcept("\"#<>?^`{}");
    private static readonly SearchValues<char> PlainInCredential = PrintableExcept(@"""#<>?^`{}/:;=@[\]|");

    private readonly Span<char> space = space;
    private int length;

    public bool Overflowed { get; private set; }

    public readonly ReadOnlySpan<char> Written => space[..length];

    public static string EncodeCredential(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyExcept(PlainInCredential))
        {
            return text.ToString();
        }

        // A UTF-16 unit becomes at most three bytes, each written as three characters.
        var buffer = new UrlBuffer(new char[text.Length * 9]);
        buffer.AppendEncoded(text, PlainInCredential);
        return buffer.Written.ToString();
    }

    public void Truncate(int length) => this.length = length;

    public void Append(scoped ReadOnlySpan<char> text)
    {
        if (text.TryCopyTo(space[length..]))
        {
            length += text.Length;
        }
        else
        {
            Overflowed = true;
        }
    }

    public void AppendSegment(scoped ReadOnlySpan<char> segment) => AppendEncoded(segment, PlainInPath);

    public void AppendQuery(scoped ReadOnlySpan<char> query) => AppendEncoded(query, PlainInQuery);

    private void AppendEncoded(scoped ReadOnlySpan<char> text, SearchValues<char> plain)
    {
        while (text.IndexOfAnyExcept(plain) is >= 0 and var next)
        {
            Append(text[..next]);
            text = text[(next + EscapeFirst(text[next..]))..];
        }

        Append(text);
    }

    /// <summary>Percent-encodes the first character of a text as UTF-8, and returns its length in UTF-16.</summary>
    private int EscapeFirst(scoped ReadOnlySpan<char> text)
    {
        const string Hex = "0123456789ABCDEF";
        Rune.DecodeFromUtf16(text, out var rune, out var length);
        Span<byte> bytes = stackalloc byte[4];
        foreach (var value in bytes[..rune.EncodeToUtf8(bytes)])
        {
            Append(['%', Hex[value >> 4], Hex[value & 15]]);
        }

        return length;
    }

    private static SearchValues<char> PrintableExcept(string excluded)
    {
        var plain = new StringBuilder();
        for (var c = '!'; c <= '~'; c++)
        {
            plain.Append(c, excluded.Contains(c) ? 0 : 1);
        }

        return SearchValues.Create(plain.ToString().AsSpan());
    }
}
