using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Merging;

/// <summary>A URL, by the shortest path that the stored links give to it.</summary>
/// <param name="Status">Of its last good visit. Null if it has none.</param>
/// <param name="Failure">What went wrong, if it was tried and has no good visit.</param>
/// <param name="Skip">The code of the reason for which it was passed over.</param>
internal sealed record ReachedUrl(long UrlId, Candidate Candidate, int? Status, string? Failure, string? Skip);

/// <summary>
/// Walks a catalog's links from its seeds, nearest first. A worker's folder has no frontier, and this gives it back: whatever is
/// reached, and was neither fetched nor passed over, is still to be fetched. It takes 9 bytes of memory for each URL.
/// </summary>
internal sealed class LinkGraphWalk
{
    private const int Unreached = int.MaxValue;

    private readonly Database database;
    private readonly int[] depths;
    private readonly int[] referrers;
    private readonly byte[] roles;
    private readonly PriorityQueue<int, int> open = new();

    public LinkGraphWalk(Database database, bool ignoresNoFollow, CancellationToken cancellation)
    {
        this.database = database;
        var size = checked((int)(database.Number("SELECT max(id) FROM urls") ?? 0) + 1);
        (depths, referrers, roles) = (new int[size], new int[size], new byte[size]);
        Array.Fill(depths, Unreached);
        foreach (var row in database.Query(
            """
            SELECT p.url_id, p.depth, p.referrer_id, v.role FROM pages p CROSS JOIN visits v ON v.id = p.visit_id
            WHERE p.url_id NOT IN (SELECT url_id FROM guests)
            UNION ALL SELECT url_id, 0, NULL, 0 FROM seeds UNION ALL SELECT url_id, 0, NULL, role FROM visits WHERE role = 2
            """))
        {
            Enqueue(row.Int(0), row.Int(1), row.Int(2), (UrlRole)row.Int(3));
        }

        while (open.TryDequeue(out var from, out var depth))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var link in depth == depths[from] ? LinksOf(from) : [])
            {
                if (ignoresNoFollow || !link.NoFollow)
                {
                    var role = LinkSteps.RoleOf((UrlRole)roles[from], link.Kind);
                    Enqueue((int)link.UrlId, LinkSteps.DepthOf(depth, link.Kind), from, role);
                }
            }
        }
    }

    /// <summary>In the order in which the URLs were met. The catalog may be changed meanwhile.</summary>
    public IEnumerable<ReachedUrl> All() =>
        Enumerable.Range(0, depths.Length).Where(id => depths[id] != Unreached).Select(Describe).OfType<ReachedUrl>();

    private ReachedUrl? Describe(int id) => database.First(
        """
        SELECT u.url, (SELECT url FROM urls WHERE id = ?2), coalesce(p.is_good, v.status < 500),
          v.status, v.error_detail, s.reason, v.id
        FROM urls u LEFT JOIN pages p ON p.url_id = u.id LEFT JOIN skipped s ON s.url_id = u.id
          LEFT JOIN visits v ON v.id = coalesce(p.visit_id, (SELECT max(id) FROM visits WHERE url_id = u.id AND role = 2))
        WHERE u.id = ?1
        """,
        row => new ReachedUrl(
            id,
            new Candidate(WebUrl.FromHref(row.Text(0)), depths[id])
            {
                Referrer = row.TextOrNull(1),
                Role = (UrlRole)roles[id],
                Priority = -depths[id],
            },
            row.Bool(2) ? row.Int(3) : null,
            row.Bool(2) || row.IsNull(6) ? null : row.TextOrNull(4) ?? $"status {row.Int(3)}",
            row.TextOrNull(5)),
        id, referrers[id]);

    private void Enqueue(int id, int depth, int referrer, UrlRole role)
    {
        if (depth < depths[id])
        {
            (depths[id], referrers[id], roles[id]) = (depth, referrer, (byte)role);
            open.Enqueue(id, depth);
        }
    }

    /// <summary>Those of a page as it stands, or of a sitemap as it was last read.</summary>
    private List<StoredLink> LinksOf(int id) => database.First(
        """
        SELECT links FROM visits WHERE ?1 NOT IN (SELECT url_id FROM guests) AND id = coalesce(
          (SELECT visit_id FROM pages WHERE url_id = ?1), (SELECT max(id) FROM visits WHERE url_id = ?1 AND links IS NOT NULL))
        """,
        row => StoredLink.Unpack(row.Bytes(0)), id) ?? [];
}
