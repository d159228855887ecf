using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>What a page says about one of its links.</summary>
internal static class AnchorText
{
    private const int LongestLabel = 200;
    private const int Nearby = 48;

    /// <summary>The link's label with a few whole words from each side of it on the same line, or null.</summary>
    public static Anchor? Around(PageTree tree, int link)
    {
        var text = tree.Text.Span;
        var start = tree.Elements[link].TextStart;
        var end = Math.Min(tree.Elements[link].TextEnd, start + LongestLabel);
        var label = Line(text[start..end]);
        var before = text[Math.Max(0, start - Nearby)..start];
        var after = text[end..Math.Min(text.Length, end + Nearby)];
        start -= before.LastIndexOf((byte)'\n') is >= 0 and var line ? before.Length - line - 1
            : before.Length < Nearby ? before.Length
            : before.Length - before.IndexOf((byte)' ') - 1;
        end += text[..end] is [.., (byte)'\n'] ? 0
            : after.IndexOf((byte)'\n') is >= 0 and var lineEnd ? lineEnd
            : after.LastIndexOf((byte)' ') is >= 0 and var wordEnd ? wordEnd
            : after.Length;
        return Line(text[start..end]) is { Length: > 0 } words ? new Anchor(label, words) : null;
    }

    private static string Line(ReadOnlySpan<byte> text) => TextBuffer.OneLine(text, decode: false).Trim('\uFFFD');
}
