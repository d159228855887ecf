using System.Text;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Groups;
using Seine.Similarity.Text;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>
/// The catalog as the store of <see cref="LiveGroups"/>. What is grouped is the distinct texts, so that an exact copy costs no
/// search. Saving a text's standing also saves that of each page that holds it.
/// </summary>
internal sealed class ContentStore(Database database, Sketcher sketcher) : IGroupStore
{
    private const int MostCachedWords = 20_000;

    private readonly Lazy<StoredBands> bands = new(() => new StoredBands(database));

    // A sketch keeps its shingles, so the winner of a large group is read only once.
    private readonly RecentCache<long, TextSketch> sketches = new(256);

    /// <summary>While groups are being settled: the suspects at hand, and the rules that rank them.</summary>
    public (IReadOnlyList<long> Suspects, WinnerRules Rules)? Settling { get; set; }

    /// <summary>
    /// An order unrelated to that of visits. If the pages of a large group die one by one, a new leader picked by it seldom dies
    /// next, and so the group is seldom rewritten.
    /// </summary>
    public static ulong Shuffled(long id) => Mixing.Scramble((ulong)id);

    public Placement? Find(long page)
    {
        using var rows = database.Query("SELECT winner, similarity, doubtful FROM contents WHERE id = ?1", page);
        return rows.MoveNext() && rows.Current is var row
            ? new(SketchOf(page)) { DuplicateOf = row.LongOrNull(0), Similarity = row.Double(1), Doubtful = row.Bool(2) }
            : null;
    }

    public void Save(long page, Placement? placement)
    {
        if (placement is null)
        {
            database.Execute("DELETE FROM contents WHERE id = ?1", page);
            return;
        }

        var isNew = database.Execute(
            "INSERT OR IGNORE INTO contents SELECT ?1, url_id, ?2, ?3, ?4 FROM holders WHERE content = ?1 LIMIT 1",
            page, placement.DuplicateOf, placement.Similarity, placement.Doubtful) > 0;
        if (isNew && placement.DuplicateOf is null)
        {
            return;
        }

        database.Execute(
            "UPDATE contents SET winner = ?2, similarity = ?3, doubtful = ?4 WHERE id = ?1",
            page, placement.DuplicateOf, placement.Similarity, placement.Doubtful);
        var winner = LeaderOf(placement.DuplicateOf ?? page);
        database.Execute("DELETE FROM duplicates WHERE url_id = ?1", winner);
        database.Execute(
            """
            INSERT INTO duplicates SELECT url_id, ?2, ?3 FROM holders WHERE content = ?1 AND url_id != ?2
            ON CONFLICT DO UPDATE SET winner_id = ?2, similarity = ?3
            """,
            page, winner, placement.Similarity);
    }

    public IReadOnlyList<long> MembersOf(long winner) =>
        database.All("SELECT id FROM contents WHERE winner = ?1", row => row.Long(0), winner);

    public IReadOnlyList<long> Suspects() => Settling?.Suspects
        ?? database.All("SELECT id FROM contents WHERE winner IS NOT NULL OR doubtful", row => row.Long(0));

    public IReadOnlyList<long> Rank(IEnumerable<long> pages) =>
        Settling is var (_, rules) ? [.. pages.OrderBy(text => rules.RankOf(LeaderOf(text)))] : [.. pages.OrderBy(Shuffled)];

    public IReadOnlyList<long> Bucket(ulong key) => bands.Value.Bucket(key);

    public void Index(ulong key, long page) => bands.Value.Add(key, page);

    public void Unindex(ulong key, long page) => bands.Value.Remove(key, page);

    /// <summary>Must run before each commit.</summary>
    public void Flush()
    {
        if (bands.IsValueCreated)
        {
            bands.Value.Save();
        }
    }

    public long LeaderOf(long content) => database.Number("SELECT leader_id FROM contents WHERE id = ?1", content) ?? 0;

    /// <summary>Makes another of a content's pages its leader, and so the winner of the group that the content wins.</summary>
    public void SetLeader(long content, long page)
    {
        if (LeaderOf(content) is var old && old == page)
        {
            return;
        }

        database.Execute("UPDATE contents SET leader_id = ?2 WHERE id = ?1", content, page);
        if (database.Execute("DELETE FROM duplicates WHERE url_id = ?1 AND winner_id = ?2", page, old) > 0)
        {
            database.Execute("UPDATE duplicates SET winner_id = ?1 WHERE winner_id = ?2", page, old);
            database.Execute("INSERT INTO duplicates SELECT url_id, ?1, 1 FROM holders WHERE url_id = ?2", page, old);
        }
    }

    public TextSketch SketchOf(long text)
    {
        if (!sketches.TryGet(text, out var sketch))
        {
            sketch = database.First(
                "SELECT sketch FROM sketches WHERE text_id = ?1", row => sketcher.Restore(row.Bytes(0), () => TextOf(text)), text)
                ?? Keep(text, Describe(Encoding.UTF8.GetBytes(TextOf(text))));
            if (sketch.WordCount <= MostCachedWords)
            {
                sketches.Set(text, sketch);
            }
        }

        return sketch;
    }

    /// <summary>Any thread may call it.</summary>
    public Fingerprints Describe(ReadOnlyMemory<byte> text)
    {
        // Reading a script without spaces takes some 8 bytes for each. The exact check still sees the whole text.
        const int LongestSketched = 6_000_000;
        using var words = new Words(text.Span[..Math.Min(text.Length, LongestSketched)]);
        var signature = Vocabulary.Sign(words);
        return new(sketcher.Sketch(words, () => Encoding.UTF8.GetString(text.Span)), signature);
    }

    public TextSketch Keep(long text, Fingerprints prints)
    {
        var (simHash, bytes) = (unchecked((long)prints.Sketch.SimHash), prints.Sketch.Bytes.ToArray());
        if (database.Execute("INSERT OR IGNORE INTO sketches VALUES (?1, ?2, ?3)", text, simHash, bytes) > 0)
        {
            database.Execute("INSERT OR IGNORE INTO signatures VALUES (?1, ?2)", text, prints.Signature);
        }

        return prints.Sketch;
    }

    private string TextOf(long text) => database.First("SELECT text FROM texts WHERE id = ?1", row => row.Text(0), text) ?? "";
}

/// <summary>What is kept of a text: a sketch to find its duplicates, and a signature to find texts on its subject.</summary>
internal sealed record Fingerprints(TextSketch Sketch, byte[] Signature);
