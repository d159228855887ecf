using Seine.Catalog;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>What the rest of Seine asks of the duplicate groups' tables.</summary>
internal static class DuplicateRows
{
    public static PageExtension PageExtension { get; } = new(
        ["s.simhash", "w.url", "coalesce(d.similarity, m.similarity)"],
        """
        LEFT JOIN duplicates d ON d.url_id = p.url_id LEFT JOIN matches m ON m.url_id = p.url_id
        LEFT JOIN urls w ON w.id = coalesce(d.winner_id, m.winner_id) LEFT JOIN sketches s ON s.text_id = v.text_id
        """,
        (page, row, first) => page with
        {
            SimHash = unchecked((ulong?)row.LongOrNull(first)),
            DuplicateOf = row.TextOrNull(first + 1),
            Similarity = row.DoubleOrNull(first + 2),
        })
    {
        IsUnique = "d.url_id IS NULL AND m.url_id IS NULL",
    };

    public static long Count(Database catalog) => catalog.Number("SELECT count FROM tallies WHERE kind = 'duplicates'") ?? 0;

    /// <summary>Null for a page that repeats no other.</summary>
    public static (long Id, double Similarity)? WinnerOf(Database catalog, long urlId) => catalog.First<(long, double)?>(
        "SELECT winner_id, similarity FROM duplicates WHERE url_id = ?1", row => (row.Long(0), row.Double(1)), urlId);

    /// <summary>In the order in which they were found.</summary>
    public static IEnumerable<long> DuplicatesOf(Database catalog, long? winnerId, long skip) => catalog.Stream(
        "SELECT url_id FROM duplicates WHERE winner_id = ?1 ORDER BY url_id LIMIT -1 OFFSET ?2",
        row => row.Long(0), winnerId, skip);

    /// <summary>A text's hash and its stored sketch.</summary>
    public static (byte[] Hash, byte[] Sketch)? SketchOf(Database catalog, long? textId) => catalog.First<(byte[], byte[])?>(
        "SELECT t.hash, s.sketch FROM texts t JOIN sketches s ON s.text_id = t.id WHERE t.id = ?1",
        row => (row.Bytes(0).ToArray(), row.Bytes(1).ToArray()), textId);

    /// <summary>Notes that a page repeats one in another worker's folder. Returns false if the winner is in this one.</summary>
    public static bool AddMatch(Database catalog, long urlId, long winnerId, double similarity) => catalog.Execute(
        "INSERT OR REPLACE INTO matches SELECT ?1, ?2, ?3 WHERE NOT EXISTS (SELECT 1 FROM pages WHERE url_id = ?2)",
        urlId, winnerId, similarity) > 0;

    public static void RemoveMatch(Database catalog, long urlId) =>
        catalog.Execute("DELETE FROM matches WHERE url_id = ?1", urlId);

    public static IEnumerable<string> WithoutWinner(Database catalog) => catalog.Stream(
        "SELECT (SELECT url FROM urls WHERE id = url_id) FROM duplicates WHERE winner_id NOT IN (SELECT url_id FROM pages)",
        row => row.Text(0));

    public static void DropUnusedFingerprints(Database catalog) => catalog.Script(
        """
        DELETE FROM sketches WHERE text_id NOT IN (SELECT id FROM texts);
        DELETE FROM signatures WHERE text_id NOT IN (SELECT id FROM texts);
        """);
}
