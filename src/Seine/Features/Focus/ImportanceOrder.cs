using Seine.Catalog;
using Seine.Crawling;
using Seine.Storage;

namespace Seine.Focus;

/// <summary>
/// The orders that go by links alone, after Cho, Garcia-Molina and Page, "Efficient Crawling Through URL Ordering". PageRank is
/// estimated as in Abiteboul, Preda and Cobena, "Adaptive On-Line Page Importance Computation": a page that is fetched shares out
/// among its links what it has received so far.
/// </summary>
internal sealed class ImportanceOrder(CrawlOrder order, Database database, LinkFollower follower) : ICrawlHooks
{
    public const double Damping = 0.85;

    public VisitWriter? Analyse(Capture capture) => capture.Links.Count == 0 ? null : _ =>
    {
        var from = capture.Candidate;
        var links = capture.Links.DistinctBy(link => link.Url).Where(link => link.Url != from.Url).ToList();
        var received = LinkPriority.AmountIn(from.Priority);
        var receivers = links.Count(link => link.Kind is not (OutlinkKind.Asset or OutlinkKind.Guess));
        var share = Damping * (received + 1 - Damping) / Math.Max(1, receivers);
        var added = order switch { CrawlOrder.Depth => received + 1, CrawlOrder.Backlinks => 1, _ => share };
        foreach (var link in links)
        {
            if (follower.AdmittedId(link.Url) is not { } id)
            {
                continue;
            }

            var inherits = PageRelevance.Inherits(link);
            var score = database.First(
                """
                INSERT INTO leads(url_id, score, inlinks) VALUES (?1, ?2, 1)
                ON CONFLICT DO UPDATE SET score = iif(?3, score + ?2, max(score, ?2)), inlinks = inlinks + 1 RETURNING score
                """,
                row => row.Double(0),
                id, inherits ? received : added, !inherits && order != CrawlOrder.Depth);
            follower.Prioritise(link.Url, inherits && from.Depth == 0 ? 0 : LinkPriority.OfAmount(score));
        }
    };
}
