using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>The rules for an article, whose content is its running text and little else.</summary>
internal static class ArticleBody
{
    public const Hints Noise = PageBody.Noise | Hints.Comments | Hints.Trimming | Hints.Header;

    /// <summary>With less prose than this, a page is no article, whatever it declares.</summary>
    public const int Shortest = 200;

    /// <summary>Whether the prose stands in the one element of the page that is named as an article's body.</summary>
    public static bool IsNamedAsOne(PageTree tree, Weights weights, int core)
    {
        var elements = tree.Elements;
        var bodies = 0;
        for (var i = 0; i < elements.Length && weights[0].Holds.HasFlag(Hints.Body); i++)
        {
            if (elements[i].Hints.HasFlag(Hints.Body))
            {
                bodies += elements[i].Holds(i, core) ? 1 : 2;
                i = elements[i].End - 1;
            }
        }

        return bodies == 1 && weights[core].Prose >= Shortest * 2 && !weights[core].IsMostlyLinks;
    }

    /// <summary>Whether the prose is a piece in its own right, so that the comments below it are not the content.</summary>
    public static bool StandsAlone(PageTree tree, Weights weights, int core)
    {
        var inArticle = false;
        for (var outer = core; outer != 0; outer = tree.Elements[outer].Parent)
        {
            if (tree.Elements[outer].Hints.HasFlag(Hints.Comments))
            {
                return false;
            }

            inArticle |= tree.Elements[outer].Tag == Tag.Article;
        }

        return weights[core].Prose >= (inArticle ? Shortest : Shortest * 5);
    }

    /// <summary>Widens the core over the other parts of an article that pictures, adverts or sections have split.</summary>
    public static int Root(PageTree tree, Weights weights, int core, int headline)
    {
        var elements = tree.Elements;
        var (root, branches) = (core, 0);
        var sameClass = SameClassAs(elements, weights, core);
        for (var inner = core; inner != 0 && branches < 4; inner = elements[inner].Parent)
        {
            var isWhole = elements[inner].Tag == Tag.Article && elements[inner].Holds(inner, headline);
            if (isWhole || elements[inner].Hints.HasFlag(Hints.Main))
            {
                break;
            }

            var outer = elements[inner].Parent;
            if (weights[outer].Text == weights[inner].Text)
            {
                continue;
            }

            var prose = weights[outer].Prose - weights[root].Prose;
            var other = weights[outer].Text - weights[root].Text - prose;
            var isParagraph = weights[root].BlockText == 0 && elements[root].Tag is Tag.P or Tag.Li or Tag.Td or Tag.Pre;
            var isSection = elements[inner].Tag == Tag.Section && !elements[inner].Holds(inner, headline)
                && elements[Math.Min(inner + 1, elements.Length - 1)].Tag.Is(Traits.Heading);
            var inSameClass = TextOf(sameClass, elements, weights, outer) - TextOf(sameClass, elements, weights, root);
            var isMoreProse = ++branches <= 2 && prose > weights[root].Prose * 0.25 && prose > other * 2;
            root = isParagraph || isSection || isMoreProse || inSameClass * 3 > prose + other ? outer : root;
        }

        return root;
    }

    /// <summary>Drops the headline, the pictures with their captions, and the links to other articles.</summary>
    public static void Trim(PageTree tree, Weights weights, int root, Headline headline)
    {
        var elements = tree.Elements;
        var linksAreContent = weights[root].Linked > weights[root].Prose;
        for (var i = root + 1; i < elements[root].End; i++)
        {
            ref readonly var element = ref elements[i];
            ref var weight = ref weights[i];
            var isDivision = element.Tag.Is(Traits.Block) && !element.Tag.Is(Traits.TablePart | Traits.Line);
            var isLinks = weight.IsMostlyLinks && weight.Prose == 0
                && (element.Tag != Tag.P || weight.Plain < Weights.ShortestProse);
            weight.Dropped |= (i == headline.Index && headline.RepeatsTitle)
                || (isDivision && isLinks && !linksAreContent)
                || (element.Tag == Tag.Figure && !HoldsStructure(elements[i..element.End]));
            i = weight.Dropped || element.Tag is Tag.Table or Tag.Pre or Tag.Blockquote or Tag.Figure ? element.End - 1 : i;
        }

        TrimEdges(elements, weights, root);
    }

    /// <summary>Drops the divisions without prose that stand before the first paragraph or after the last.</summary>
    private static void TrimEdges(ReadOnlySpan<Element> elements, Weights weights, int root)
    {
        var (start, end) = (int.MaxValue, 0);
        for (var i = root; i < elements[root].End; i = weights[i].Dropped ? elements[i].End : i + 1)
        {
            var ownText = weights[i].Text - weights[i].BlockText;
            if (!weights[i].Dropped && weights[i].Prose > 0 && ownText >= Weights.ShortestProse)
            {
                (start, end) = (Math.Min(start, elements[i].TextStart), Math.Max(end, elements[i].TextEnd));
            }
        }

        for (var i = root + 1; i < elements[root].End; i++)
        {
            ref readonly var element = ref elements[i];
            if (element.TextEnd <= start || element.TextStart >= end)
            {
                weights[i].Dropped |= element.Tag == Tag.Div && weights[i].Text * 8 < weights[root].Prose
                    && !HoldsStructure(elements[i..element.End]);
                i = element.End - 1;
            }
        }
    }

    private static bool HoldsStructure(ReadOnlySpan<Element> elements)
    {
        foreach (ref readonly var element in elements)
        {
            if (element.Tag.Is(Traits.Preformatted | Traits.List) || element.Tag is Tag.Table or Tag.Blockquote or Tag.Math)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The elements of the core's class: the other parts of the article, or the other posts of a thread.</summary>
    private static List<int> SameClassAs(ReadOnlySpan<Element> elements, Weights weights, int core)
    {
        var sameClass = new List<int>();
        for (var i = 1; i < elements.Length && elements[core].Class != 0; i++)
        {
            var isSameClass = !weights[i].Dropped && elements[i].Class == elements[core].Class && !weights[i].IsMostlyLinks;
            if (isSameClass)
            {
                sameClass.Add(i);
            }

            i = isSameClass || weights[i].Dropped ? elements[i].End - 1 : i;
        }

        return sameClass;
    }

    private static int TextOf(List<int> sameClass, ReadOnlySpan<Element> elements, Weights weights, int within)
    {
        var end = elements[within].End;
        return sameClass.Where(index => index >= within && index < end).Sum(index => weights[index].Text);
    }
}
