using Seine.Parsing.Html;

namespace Seine.Parsing.Content;

/// <summary>Finds the element that most looks like the container of a page's running text.</summary>
internal static class ProseContainer
{
    private const int LeastToOverrule = 400;

    /// <summary>
    /// Returns 0 when the page has no prose. An element under a dropped one competes at a discount, so a misleading name is
    /// overruled when nothing else comes near. The discount counts twice where the headline has its own prose elsewhere.
    /// </summary>
    public static int Find(PageTree tree, Weights weights, int headline, double discount)
    {
        var elements = tree.Elements;
        var start = elements[headline].TextStart;
        var article = elements[headline].Parent;
        var headlineHasProse = headline > 0 && weights[article].Prose > 0 && weights[article].Score * 2 > weights[article].Prose;
        var (best, bestScore) = (0, 0.0);
        var (suspectUntil, commentsUntil, proseSinceHeadline) = (0, 0, 0);
        for (var i = 0; i < elements.Length; i++)
        {
            ref readonly var element = ref elements[i];
            ref var weight = ref weights[i];
            if (weight.Dropped && (element.Hints.HasFlag(Hints.Chrome) || BoilerplatePhrases.IsAboutCookies(tree, i, headline)))
            {
                i = element.End - 1;
                continue;
            }

            if (weight.Dropped)
            {
                suspectUntil = Math.Max(suspectUntil, weight.Holds.HasFlag(Hints.Body) ? 0 : element.End);
                commentsUntil = Math.Max(commentsUntil, element.Hints.HasFlag(Hints.Comments) ? element.End : 0);
            }

            if (weight.Score < (i < suspectUntil ? LeastToOverrule : 1))
            {
                continue;
            }

            var score = (double)weight.Score * weight.Plain / weight.Text
                * (i < suspectUntil ? discount : 1)
                * (i < suspectUntil && headlineHasProse && (article == 0 || !elements[article].Holds(article, i)) ? discount : 1)
                * (i < commentsUntil ? discount : 1)
                * (element.Hints.HasFlag(Hints.Body) ? 1.5 : 1)
                * (element.TextEnd <= start ? 0.25 : 1)
                / (1 + (proseSinceHeadline / 1500.0));
            (best, bestScore) = score >= bestScore ? (i, score) : (best, bestScore);
            proseSinceHeadline += headline > 0 && i > headline && i >= suspectUntil && weight.BlockText == 0 ? weight.Prose : 0;
        }

        return best;
    }
}
