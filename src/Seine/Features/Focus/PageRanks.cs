using Seine.Catalog;
using Seine.Storage;

namespace Seine.Focus;

/// <summary>A page's standing in the graph of the pages that a crawl holds.</summary>
public sealed record PageRank
{
    internal PageRank(string url, double rank, int inlinks) => (Url, Rank, Inlinks) = (url, rank, inlinks);

    /// <summary>The page.</summary>
    public string Url { get; }

    /// <summary>Its PageRank, with a damping of 0.85. The ranks of all pages add up to 1.</summary>
    public double Rank { get; }

    /// <summary>How many other pages link or redirect to it.</summary>
    public int Inlinks { get; }
}

/// <summary>Exact PageRank, by power iteration.</summary>
public static class PageRanks
{
    private const double Tolerance = 1e-10;

    /// <summary>
    /// Every page that answered, best first. Links to assets, to the page itself and to URLs that were not fetched are left out,
    /// and a page with no other links shares its rank among all. The graph is held in memory, at 4 bytes a link.
    /// </summary>
    public static IEnumerable<PageRank> Ranks(this CrawlFolder crawl, CancellationToken cancellation = default)
    {
        const string Answered = "FROM pages p JOIN visits v ON v.id = p.visit_id WHERE v.status IS NOT NULL ORDER BY p.url_id";
        var stored = crawl.Database.All(
            $"SELECT p.url_id, v.links {Answered}", row => (Id: row.Long(0), Links: row.Bytes(1).ToArray()));
        var ids = stored.ConvertAll(page => page.Id);
        var targets = stored.ConvertAll(page => StoredLink.Unpack(page.Links)
            .Where(link => link.Kind is not (OutlinkKind.Asset or OutlinkKind.Guess) && link.UrlId != page.Id)
            .Select(link => ids.BinarySearch(link.UrlId)).Where(index => index >= 0).Distinct().ToArray());
        var inlinks = new int[ids.Count];
        targets.ForEach(links => Array.ForEach(links, target => inlinks[target]++));
        var ranks = Iterate(targets, cancellation);
        var urls = new UrlIds(crawl.Database);
        return Enumerable.Range(0, ids.Count).OrderByDescending(page => ranks[page])
            .Select(page => new PageRank(urls.UrlOf(ids[page]), ranks[page], inlinks[page]));
    }

    private static double[] Iterate(List<int[]> targets, CancellationToken cancellation)
    {
        var (ranks, next) = (Enumerable.Repeat(1.0 / targets.Count, targets.Count).ToArray(), new double[targets.Count]);
        for (var change = 1.0; change > Tolerance; (ranks, next) = (next, ranks))
        {
            cancellation.ThrowIfCancellationRequested();
            Array.Clear(next);
            for (var page = 0; page < ranks.Length; page++)
            {
                var share = ImportanceOrder.Damping * ranks[page] / targets[page].Length;
                foreach (var target in targets[page])
                {
                    next[target] += share;
                }
            }

            var spread = (1 - next.Sum()) / next.Length;
            change = 0;
            for (var page = 0; page < next.Length; page++)
            {
                change += Math.Abs((next[page] += spread) - ranks[page]);
            }
        }

        return ranks;
    }
}
