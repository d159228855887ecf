using System.Text.RegularExpressions;
using Seine.Catalog;
using Seine.Urls;
using Capture = Seine.Catalog.Capture;

namespace Seine.Focus;

/// <summary>What a link says for itself.</summary>
internal sealed record LinkHint(WebUrl Url, double Score, ushort[] Features);

/// <summary>A page's relevance and the hints of its links. It needs no database, so a worker's thread makes it.</summary>
internal sealed partial record PageRelevance(double Relevance, List<LinkHint> Hints)
{
    private const double UrlWeight = 0.8;
    private const double NearbyWeight = 0.2;
    private const int OpeningCharacters = 200;

    public static PageRelevance Of(Capture capture, ITopicScorer scorer)
    {
        var (url, title, text) = (capture.Candidate.Url, capture.Content?.Title ?? "", capture.Content?.Text ?? "");
        var relevance = capture.IsSuccess && title.Length + text.Length > 0
            ? Bounded(scorer.ScorePage(url.Href, title, text))
            : 0;
        ushort[] context =
            [.. LinkLearner.FeaturesOf($"{title} {text.AsSpan(0, Math.Min(text.Length, OpeningCharacters))}", kind: 0)];
        var links = capture.Links.Where(link => link.Url != url && !Inherits(link)).DistinctBy(link => link.Url);
        return new PageRelevance(relevance, [.. links.Select(link => HintOf(link, context, scorer))]);
    }

    /// <summary>A redirect's target and a page's assets stand in the page's own place.</summary>
    public static bool Inherits(Outlink link) => link.Kind is OutlinkKind.Redirect or OutlinkKind.Asset or OutlinkKind.Sitemap;

    private static LinkHint HintOf(Outlink link, ushort[] context, ITopicScorer scorer)
    {
        double Score(string? words) => words is null ? 0 : Bounded(scorer.ScoreHint(words));

        var urlWords = NotLetters().Replace(Uri.UnescapeDataString(link.Url.PathAndQuery), " ");
        var own = Math.Max(Score(link.Anchor?.Label), UrlWeight * Score(urlWords));
        return new LinkHint(
            link.Url, own + NearbyWeight * (1 - own) * Score(link.Anchor?.Nearby),
            [.. LinkLearner.FeaturesOf(link.Anchor?.Label, kind: 1), .. LinkLearner.FeaturesOf(urlWords, kind: 2), .. context]);
    }

    // A scorer may be the user's.
    private static double Bounded(double score) => double.IsNaN(score) ? 0 : Math.Clamp(score, 0, 1);

    [GeneratedRegex(@"\.(html?|php|aspx?)\b|[^\p{L}\p{M}]+")]
    private static partial Regex NotLetters();
}
