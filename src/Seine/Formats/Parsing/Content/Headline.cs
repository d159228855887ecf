using System.Text;
using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>The heading at which a page's content starts. <see cref="Index"/> is 0 when there is none.</summary>
internal readonly record struct Headline(int Index, bool RepeatsTitle)
{
    private const int Longest = 400;
    private const Hints Frame = Hints.Chrome | Hints.Suspect | Hints.Sidebar | Hints.Comments;

    public static Headline Find(PageTree tree, string? title)
    {
        var elements = tree.Elements;
        var titleBytes = Encoding.UTF8.GetBytes(title ?? "");
        var (best, bestRank) = (default(Headline), int.MinValue);
        var (framedUntil, contentUntil) = (0, 0);
        for (var i = 1; i < elements.Length; i++)
        {
            ref readonly var element = ref elements[i];
            if (element.Tag == Tag.Article || element.Hints.HasFlag(Hints.Main))
            {
                contentUntil = Math.Max(contentUntil, element.End);
                framedUntil = element.Hints.HasFlag(Hints.Main) ? 0 : framedUntil;
            }
            else if ((element.Hints & (i < contentUntil ? Frame : Frame | Hints.Header)) != 0)
            {
                // What holds most of the page is its wrapper, whatever its name.
                framedUntil = Math.Max(framedUntil, element.TextLength * 2 < tree.Text.Length ? element.End : 0);
            }

            if (element.Tag is < Tag.H1 or > Tag.H3 || element.TextLength is 0 or > Longest)
            {
                continue;
            }

            var text = tree.Text.Span[element.TextStart..element.TextEnd].TrimEnd((byte)'\n');
            var repeatsTitle = text.Length * 4 > titleBytes.Length && titleBytes.AsSpan().IndexOf(text) >= 0;
            var rank = (repeatsTitle ? 4 : 0) + (element.Tag == Tag.H1 ? 4 : element.Tag == Tag.H2 ? 1 : 0)
                + (i < contentUntil ? 2 : 0) - (i < framedUntil ? 5 : 0);
            (best, bestRank) = rank > bestRank ? (new Headline(i, repeatsTitle), rank) : (best, bestRank);
        }

        return bestRank >= 0 ? best : default;
    }
}
