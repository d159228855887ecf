using System.Text;
using System.Text.RegularExpressions;
using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>Knows by their English wording the advert labels, cookie notices and closing stamps that no markup names.</summary>
internal static partial class BoilerplatePhrases
{
    private const int LongestStamp = 200;
    private const int Opening = 48;

    /// <summary>A paragraph beside the headline is spared: it may be the site's cookie policy.</summary>
    public static bool IsAboutCookies(PageTree tree, int index, int headline)
    {
        ref readonly var element = ref tree.Elements[index];
        var text = tree.Text.Span[element.TextStart..element.TextEnd];
        return text is [(byte)'W', (byte)'e', ..] or [(byte)'T', (byte)'h', (byte)'i', ..] or [(byte)'O', (byte)'u', ..]
            && (element.Parent == 0 || (element.Tag == Tag.Div && element.Parent != tree.Elements[headline].Parent))
            && !element.Holds(index, headline)
            && Starts(text, CookieNotice());
    }

    /// <summary>Drops the advert labels inside the root, and the stamps at its end.</summary>
    public static void Drop(PageTree tree, Weights weights, int root, int headline)
    {
        var elements = tree.Elements;
        var end = elements[root].TextEnd;
        for (var i = elements[root].End - 1; i > root; i--)
        {
            ref readonly var element = ref elements[i];
            if (weights[i].Dropped)
            {
                end = element.TextEnd >= end ? Math.Min(end, element.TextStart) : end;
            }
            else if (element.Tag is Tag.P or Tag.Div or Tag.Address or Tag.Small && element.TextLength > 0
                && !element.Holds(i, headline))
            {
                var text = tree.Text.Span[element.TextStart..element.TextEnd];
                var isLast = element.TextEnd + 2 >= end && element.TextStart > elements[root].TextStart;
                var isStamp = isLast && text.Length < LongestStamp && Stamp().IsMatch(Encoding.UTF8.GetString(text));
                var isAdvert = text[0] is (byte)'A' or (byte)'S' && weights[i].Text < LongestStamp && Starts(text, AdvertLabel());
                weights[i].Dropped = isStamp || isAdvert;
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

    [GeneratedRegex(
        @"^(©|copyright\b|(this )?page (was )?(last )?(generated|rendered|served|updated|modified|edited)\b"
        + @"|last (updated?|modified|edited)\b|(generated|rendered|updated)\b(?=.*(\d:\d\d|\d{4})))\D{0,40}\d",
        RegexOptions.IgnoreCase)]
    private static partial Regex Stamp();
}
