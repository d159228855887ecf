using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>The rules for a reference page, a listing or a forum, where all is content that is not the site's frame.</summary>
internal static class PageBody
{
    public const Hints Noise = Hints.Chrome | Hints.Suspect | Hints.Sidebar;

    /// <summary>The main landmark, or else what holds the headline, the prose and any large part beside them.</summary>
    public static int Root(PageTree tree, Weights weights, int core, int headline)
    {
        var elements = tree.Elements;
        var root = core == 0 && weights[0].Prose == 0 ? headline : core;
        while (headline > 0 && !elements[root].Holds(root, headline))
        {
            root = elements[root].Parent;
        }

        // A landmark that holds next to nothing is misplaced.
        if (Landmark(tree, weights) is > 0 and var main
            && (weights[main].Prose > 0 || weights[main].Text * 4 > weights[core].Prose || elements[main].Holds(main, headline)))
        {
            return main;
        }

        for (var outer = root; outer != 0;)
        {
            var isNamed = elements[outer].Tag == Tag.Article || elements[outer].Hints.HasFlag(Hints.Content);
            var isItem = HasSimilarItem(elements, weights, outer, headline);
            if (isNamed && !isItem && headline > 0 && weights[outer].Text > weights[headline].Text)
            {
                return outer;
            }

            outer = elements[outer].Parent;
            var isTooSmall = weights[root].Prose == 0 || weights[root].BlockText == 0;
            var gain = weights[outer].Plain - weights[root].Plain;
            root = isTooSmall || isItem || (gain > 200 && gain > weights[root].Plain * 0.2) ? outer : root;
        }

        return root;
    }

    /// <summary>Where no landmark bounds the content, drops the site's header and the menus above its start.</summary>
    public static void Trim(PageTree tree, Weights weights, int root, int headline)
    {
        var elements = tree.Elements;
        if ((weights.DroppedHints & (Hints.Suspect | Hints.Sidebar)) != 0)
        {
            Restore(elements, weights, root);
        }

        if (elements[root].Hints.HasFlag(Hints.Main) || elements[root].Tag == Tag.Article)
        {
            return;
        }

        // Without a headline, a list of links that dwarfs the prose is a listing.
        var longestMenu = weights[root].Prose * 20L;
        var start = headline > 0 ? headline : FirstParagraph(elements, weights, root);
        for (var i = root + 1; i < start; i++)
        {
            var isAbove = !elements[i].Holds(i, start);
            var isMenu = weights[i].IsMostlyLinks
                && (headline > 0 || (elements[i].Parent == 0 && weights[i].Linked < longestMenu));
            weights[i].Dropped |= isAbove && (isMenu || elements[i].Hints.HasFlag(Hints.Header));
            i = isAbove && weights[i].BlockText == 0 ? elements[i].End - 1 : i;
        }
    }

    private static int FirstParagraph(ReadOnlySpan<Element> elements, Weights weights, int root)
    {
        for (var i = root + 1; i < elements[root].End; i++)
        {
            if (weights[i].Dropped || elements[i].Hints.HasFlag(Hints.Header))
            {
                i = elements[i].End - 1;
            }
            else if (weights[i].Prose > 0 && weights[i].BlockText == 0)
            {
                return i;
            }
        }

        return 0;
    }

    /// <summary>Takes back a book's boxes, and a listing's items that are named like noise, such as classified ads.</summary>
    private static void Restore(ReadOnlySpan<Element> elements, Weights weights, int root)
    {
        var (first, run, runText) = (0, 0, 0);
        for (var i = root + 1; i < elements[root].End; i++)
        {
            ref readonly var element = ref elements[i];
            ref var weight = ref weights[i];
            if (!weight.Dropped)
            {
                continue;
            }

            weight.Dropped = (element.Hints & Noise) != Hints.Sidebar || weight.Prose * 2 < weight.Text
                || !elements[element.Parent].Hints.HasFlag(Hints.Section);
            var isNext = element.Class != 0 && element.Class == elements[first].Class && element.Parent == elements[first].Parent;
            (first, run, runText) = isNext ? (first, run + 1, runText + weight.Text) : (i, 1, weight.Text);
            if (run >= 5 && runText > weights[root].Text && weight.Plain > 0 && !element.Hints.HasFlag(Hints.Chrome))
            {
                for (; first < i; first = elements[first].End)
                {
                    weights[first].Dropped = false;
                }

                weight.Dropped = false;
            }

            i = element.End - 1;
        }
    }

    /// <summary>Whether the element is one of several like it, as a post is. What holds the page's h1 is not.</summary>
    private static bool HasSimilarItem(ReadOnlySpan<Element> elements, Weights weights, int item, int headline)
    {
        ref readonly var element = ref elements[item];
        if ((element.Class == 0 && element.Tag != Tag.Article)
            || (elements[headline].Tag == Tag.H1 && element.Holds(item, headline)))
        {
            return false;
        }

        for (var i = element.Parent + 1; i < elements[element.Parent].End; i = elements[i].End)
        {
            if (i != item && elements[i].Tag == element.Tag && elements[i].Class == element.Class && weights[i].Plain > 0)
            {
                return true;
            }
        }

        return false;
    }

    private static int Landmark(PageTree tree, Weights weights)
    {
        var elements = tree.Elements;
        var main = 0;
        for (var i = 1; i < elements.Length; i++)
        {
            var isMain = elements[i].Hints.HasFlag(Hints.Main) && !weights[i].Dropped;
            main = isMain && weights[i].Text > (main == 0 ? 0 : weights[main].Text) ? i : main;
            i = isMain || weights[i].Dropped || !weights[i].Holds.HasFlag(Hints.Main) ? elements[i].End - 1 : i;
        }

        return main;
    }
}
