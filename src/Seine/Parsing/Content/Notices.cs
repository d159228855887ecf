using System.Text;
using System.Text.RegularExpressions;
using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>Knows by their English wording the advert labels, cookie notices and closing stamps that no markup names.</summary>
internal static partial class Notices
{
    private const int LongestStamp = 200;
    private const int Opening = 48;

    public static void Drop(PageTree tree, Weights weights, int root, int headline)
    {
        var elements = tree.Elements;
        var isBounded = elements[root].Hints.HasFlag(Hints.Main) || elements[root].Tag == Tag.Article;
        var end = elements[root].TextEnd;
        for (var i = elements[root].End - 1; i > root; i--)
        {
            ref readonly var element = ref elements[i];
            if (weights[i].Dropped)
            {
                end = element.TextEnd >= end ? Math.Min(end, element.TextStart) : end;
            }
            else if (element.Tag is Tag.P or Tag.Div or Tag.Address or Tag.Small && element.TextLength > 0 && !element.Holds(i, headline))
            {
                var text = tree.Text.Span[element.TextStart..element.TextEnd];
                var isLast = element.TextEnd + 2 >= end && element.TextStart > elements[root].TextStart;
                var isStamp = isLast && text.Length < LongestStamp && Stamp().IsMatch(Encoding.UTF8.GetString(text));
                var isCookieNotice = !isBounded && (element.Tag == Tag.Div || element.Parent == 0) && Starts(text, CookieNotice());
                var isAdvert = text[0] is (byte)'A' or (byte)'S' && weights[i].Text < LongestStamp && Starts(text, AdvertLabel());
                weights[i].Dropped = isStamp || isCookieNotice || isAdvert;
                end = isStamp ? element.TextStart : end;
            }
        }
    }

    private static bool Starts(ReadOnlySpan<byte> text, Regex wording)
    {
        Span<char> opening = stackalloc char[Opening];
        return wording.IsMatch(opening[..Encoding.Latin1.GetChars(text[..Math.Min(text.Length, Opening)], opening)]);
    }

    [GeneratedRegex(@"^(advert(isement)?s?|sponsored( content| links?)?|story continues below( advertisement)?)(\n|:)",
        RegexOptions.IgnoreCase)]
    private static partial Regex AdvertLabel();

    [GeneratedRegex(@"^(we|(this|our) (web ?)?site) uses? cookies", RegexOptions.IgnoreCase)]
    private static partial Regex CookieNotice();

    [GeneratedRegex(@"^(©|copyright\b|(this )?(page (was )?)?(last (updated?|modified|edited)|generated|rendered|served)\b)[^0-9]{0,40}[0-9]",
        RegexOptions.IgnoreCase)]
    private static partial Regex Stamp();
}
