using Seine.Catalog;
using Seine.Scoping;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>
/// The in-links and canonical links of all pages, read in one pass. What points to a redirect counts for its target.
/// </summary>
internal sealed class LinkCounts
{
    private const string Pages = "FROM pages p CROSS JOIN visits v ON v.id = p.visit_id";

    private readonly Dictionary<long, long> redirects;
    private readonly int[] inLinks;
    private readonly CanonicalClaim[] claims;

    public LinkCounts(Database database, CancellationToken cancellation)
    {
        // Most URLs that are linked to were never fetched, and have higher ids than any page.
        var size = (database.Number("SELECT max(url_id) FROM pages") ?? 0) + 1;
        (inLinks, claims) = (new int[size], new CanonicalClaim[size]);
        Array.Fill(claims, CanonicalClaim.None);
        redirects = database.Stream(
            $"SELECT p.url_id, v.redirect_id {Pages} WHERE p.outcome LIKE '3%' AND v.redirect_id IS NOT NULL",
            row => (row.Long(0), row.Long(1))).ToDictionary();
        HashSet<long> targets = [];
        foreach (var row in database.Query(
            $"SELECT p.url_id, v.links, v.canonical IS NOT NULL, (SELECT id FROM urls WHERE url = v.canonical) {Pages} "
            + "WHERE v.status / 100 = 2"))
        {
            cancellation.ThrowIfCancellationRequested();
            var page = row.Long(0);
            targets.Clear();
            foreach (var link in StoredLink.Unpack(row.Bytes(1)))
            {
                if (Follow(link.UrlId) is var target && target < size && target != page && targets.Add(target))
                {
                    inLinks[target]++;
                }
            }

            if (row.Bool(2))
            {
                NoteCanonical(page, Follow(row.Long(3)));
            }
        }
    }

    /// <summary>How many other pages link to it.</summary>
    public int InLinksOf(long page) => inLinks[page];

    public CanonicalClaim ClaimOf(long page) => claims[page];

    private void NoteCanonical(long page, long named)
    {
        if (named != page)
        {
            claims[page] = CanonicalClaim.NamesAnother;
        }

        if (named < claims.Length && claims[named] is CanonicalClaim.None or CanonicalClaim.NamesItself)
        {
            claims[named] = named == page ? CanonicalClaim.NamesItself : CanonicalClaim.NamedByAnother;
        }
    }

    private long Follow(long url)
    {
        for (var hops = 0; hops < UrlRules.MostRedirects && redirects.TryGetValue(url, out var target); hops++)
        {
            url = target;
        }

        return url;
    }
}
