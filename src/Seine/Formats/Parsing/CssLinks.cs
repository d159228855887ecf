using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Seine.Parsing;

/// <summary>Finds <c>url()</c>, <c>@import</c> and <c>image-set()</c> in CSS, and not in its comments or other strings.</summary>
internal static partial class CssLinks
{
    private static ReadOnlySpan<byte> Spaces => "\t\n\f\r "u8;

    public static void Read(ReadOnlySpan<byte> css, LinkSet links)
    {
        var inImageSet = false;
        while (css.IndexOfAny("/\"'(;}\\"u8) is >= 0 and var at)
        {
            var before = css[..at].TrimEnd(Spaces);
            var mark = css[at];
            css = css[(at + 1)..];
            switch ((char)mark)
            {
                case '/' when css is [(byte)'*', ..]:
                    css = css[1..].IndexOf("*/"u8) is >= 0 and var end ? css[(end + 3)..] : [];
                    break;
                case '\\' when !css.IsEmpty:
                    css = css[1..];
                    break;
                case '"' or '\'':
                    var text = TakeUntil(mark, ref css);
                    Add(inImageSet || EndsWith(before, "@import"u8) ? text : [], links);
                    break;
                case '(' when EndsWith(before, "url"u8):
                    css = css.TrimStart(Spaces);
                    var closer = css is [((byte)'"' or (byte)'\'') and var quote, ..] ? quote : (byte)')';
                    css = closer == ')' ? css : css[1..];
                    var url = TakeUntil(closer, ref css);
                    Add(before.IndexOf("@namespace"u8) < 0 ? url : [], links);
                    break;
                case '(' when inImageSet:
                    TakeUntil((byte)')', ref css);
                    break;
                case '(' or ';' or '}':
                    inImageSet = EndsWith(before, "image-set"u8);
                    break;
            }
        }
    }

    private static bool EndsWith(ReadOnlySpan<byte> css, ReadOnlySpan<byte> word) =>
        css.Length >= word.Length && Ascii.EqualsIgnoreCase(css[^word.Length..], word);

    private static ReadOnlySpan<byte> TakeUntil(byte closer, scoped ref ReadOnlySpan<byte> css)
    {
        var end = 0;
        while (end < css.Length && css[end] != closer && css[end] != '\n')
        {
            end += css[end] == '\\' ? 2 : 1;
        }

        var taken = css[..Math.Min(end, css.Length)];
        css = css[Math.Min(end + 1, css.Length)..];
        return taken;
    }

    private static void Add(ReadOnlySpan<byte> url, LinkSet links)
    {
        const int LongestEscaped = 8192;
        if (url.Length <= LongestEscaped && url.Contains((byte)'\\'))
        {
            url = Encoding.UTF8.GetBytes(Escape().Replace(Encoding.UTF8.GetString(url), Unescape));
        }

        links.Add(url, LinkKind.Asset);
    }

    private static string Unescape(Match escape) =>
        !int.TryParse(escape.Groups[1].ValueSpan, NumberStyles.HexNumber, null, out var value) ? escape.Groups[2].Value
        : Rune.IsValid(value) ? char.ConvertFromUtf32(value)
        : "\uFFFD";

    [GeneratedRegex(@"\\(?:([0-9a-fA-F]{1,6})\s?|\n|(.))")]
    private static partial Regex Escape();
}
