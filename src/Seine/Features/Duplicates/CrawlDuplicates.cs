using Seine.Catalog;

namespace Seine.Duplicates;

/// <summary>Reads the duplicates that a crawl has found. They are provisional until a run ends of its own accord.</summary>
public static class CrawlDuplicates
{
    /// <summary>The groups, largest first and then by their winners' URLs, read as they are enumerated.</summary>
    /// <param name="skip">How many to pass over, for a later page of the list.</param>
    public static IEnumerable<PageGroup> DuplicateGroups(this CrawlFolder crawl, long skip = 0) => crawl.Database.Stream(
        "SELECT g.url, g.members FROM groups g ORDER BY g.members DESC, g.url LIMIT -1 OFFSET ?1",
        row => new PageGroup(row.Text(0), row.Long(1)), skip);

    /// <summary>The pages that repeat a winner, most similar first and then by URL. There are none for any other page.</summary>
    /// <param name="skip">How many to pass over, for a later page of the list.</param>
    public static IEnumerable<DuplicatePage> DuplicatesOf(this CrawlFolder crawl, string winner, long skip = 0) =>
        crawl.Database.Stream(
            """
            SELECT u.url, d.similarity FROM urls w JOIN duplicates d ON d.winner_id = w.id JOIN urls u ON u.id = d.url_id
            WHERE w.url = ?1 ORDER BY d.similarity DESC, u.url LIMIT -1 OFFSET ?2
            """,
            row => new DuplicatePage(row.Text(0), row.Double(1)), winner, skip);

    /// <summary>The hosts that repeat another, those with the most pages in common first. It reads every page's URL.</summary>
    public static IReadOnlyList<Mirror> Mirrors(this CrawlFolder crawl, CancellationToken cancellation = default) =>
        new MirrorReport(crawl.Database, cancellation).Make();
}

/// <summary>A page and those that repeat it.</summary>
public sealed record PageGroup
{
    internal PageGroup(string winner, long duplicates) => (Winner, Duplicates) = (winner, duplicates);

    /// <summary>The URL of the page that stands for the group.</summary>
    public string Winner { get; }

    /// <summary>How many other pages the group has.</summary>
    public long Duplicates { get; }
}

/// <summary>A page that repeats a winner.</summary>
public sealed record DuplicatePage
{
    internal DuplicatePage(string url, double similarity) => (Url, Similarity) = (url, similarity);

    /// <summary>The page.</summary>
    public string Url { get; }

    /// <summary>The exact Jaccard similarity of their texts, or 1 for the same payload.</summary>
    public double Similarity { get; }
}
