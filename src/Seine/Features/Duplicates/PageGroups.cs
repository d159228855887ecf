using Seine.Catalog;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Groups;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>
/// A catalog's duplicate groups, kept page by page. Each duplicate always holds its winner's very content, or a text that has
/// passed the exact check against it. Which page wins is provisional until <see cref="Settle"/>.
/// </summary>
internal sealed class PageGroups
{
    private const string SelectPages = $"""
        SELECT p.url_id, {Problems.SqlIsSuccess}, v.text_id, iif(v.dom_offset IS NULL, v.payload_id, NULL)
        FROM pages p CROSS JOIN visits v ON v.id = p.visit_id
        """;

    private readonly Database database;
    private readonly DuplicateOptions options;
    private readonly Sketcher sketcher;
    private ContentStore store;
    private LiveGroups groups;
    private string? settledWith;

    public PageGroups(Database database, DuplicateOptions options)
    {
        (this.database, this.options, sketcher) = (database, options, new Sketcher(options.Threshold));
        groups = new LiveGroups(sketcher, store = new ContentStore(database, sketcher));
        database.Execute("INSERT OR IGNORE INTO grouping(rowid, threshold) VALUES (1, ?1)", options.Threshold);
        settledWith = database.First("SELECT settled_with FROM grouping", row => row.TextOrNull(0));
    }

    /// <summary>The stored groups were made at another threshold, or their index is mostly waste.</summary>
    public bool NeedsRebuilding =>
        database.Number("SELECT 1 FROM grouping WHERE threshold = ?1", options.Threshold) is null
        || StoredBands.IsStale(database);

    private string Preferences => string.Join(',', options.PreferSuffixes);

    /// <summary>Builds and settles the groups of a whole catalog, in place of any that it has. The caller commits.</summary>
    public static void Regroup(Database database, DuplicateOptions options, CancellationToken cancellation)
    {
        var groups = new PageGroups(database, options);
        groups.Rebuild(cancellation);
        groups.Settle(cancellation);
        groups.Flush();
    }

    /// <summary>Any thread may call it.</summary>
    public Fingerprints Describe(ReadOnlyMemory<byte> text) => store.Describe(text);

    /// <summary>Stores a text's fingerprints, if it is new.</summary>
    public void Keep(long text, Fingerprints prints) => store.Keep(text, prints);

    /// <summary>Notes what a page now shows. One that is no success, or has no body, leaves its group.</summary>
    public void Update(long page, bool isSuccess, long? text, long? payload, TextSketch? sketch)
    {
        MarkSettled(null);
        var content = !isSuccess ? null : sketch is { IsEmpty: false } ? text : -payload;
        var old = database.Number("SELECT content FROM holders WHERE url_id = ?1", page);
        if (old == content)
        {
            return;
        }

        var formerWinner = old is { } left ? Leave(page, left) : null;
        if (content is { } held)
        {
            Join(page, held, held > 0 ? sketch : null, formerWinner);
        }
    }

    /// <summary>Groups every page afresh, and sketches the texts that have no sketch.</summary>
    public void Rebuild(CancellationToken cancellation)
    {
        string[] tables = ["groups", "duplicates", "holders", "contents", "band_runs", "band_log", "band_removals"];
        database.Script(string.Concat(tables.Select(table => $"DELETE FROM {table};")));
        database.Execute("DELETE FROM sketches WHERE text_id NOT IN (SELECT text_id FROM signatures)");
        database.Execute("UPDATE grouping SET threshold = ?1", options.Threshold);
        groups = new LiveGroups(sketcher, store = new ContentStore(database, sketcher));
        foreach (var row in database.Query(SelectPages))
        {
            cancellation.ThrowIfCancellationRequested();
            Update(row);
        }
    }

    /// <summary>Notes what a page now shows, going by the catalog.</summary>
    public void Reread(long page)
    {
        foreach (var row in database.Query(SelectPages + " WHERE p.url_id = ?1", page))
        {
            Update(row);
        }
    }

    /// <summary>Applies the winner rules, unless nothing has changed since they were last applied.</summary>
    /// <exception cref="OperationCanceledException">The groups are sound, and still provisional.</exception>
    public void Settle(CancellationToken cancellation)
    {
        if (settledWith == Preferences)
        {
            return;
        }

        MarkSettled(null);
        var rules = new WinnerRules(database, options.PreferSuffixes, cancellation);
        foreach (var content in database.All(
            "SELECT content FROM holders GROUP BY content HAVING count(*) > 1", row => row.Long(0)))
        {
            cancellation.ThrowIfCancellationRequested();
            store.SetLeader(content, HoldersOf(content).MinBy(rules.RankOf));
        }

        try
        {
            foreach (var suspects in new RegroupBatches(store).Find(cancellation))
            {
                store.Settling = (suspects, rules);
                groups.Settle(cancellation);
            }
        }
        finally
        {
            store.Settling = null;
        }

        MarkSettled(Preferences);
    }

    /// <summary>Must run before each commit.</summary>
    public void Flush() => store.Flush();

    private void Update(Row page) => Update(
        page.Long(0), page.Bool(1), page.LongOrNull(2), page.LongOrNull(3), page.IsNull(2) ? null : store.SketchOf(page.Long(2)));

    private void MarkSettled(string? preferences)
    {
        if (settledWith != preferences)
        {
            database.Execute("UPDATE grouping SET settled_with = ?1", settledWith = preferences);
        }
    }

    private void Join(long page, long content, TextSketch? sketch, long? formerWinner)
    {
        database.Execute("INSERT INTO holders VALUES (?1, ?2)", page, content);
        var (winner, similarity) = database.First(
            "SELECT w.leader_id, c.similarity FROM contents c JOIN contents w ON w.id = coalesce(c.winner, c.id) WHERE c.id = ?1",
            row => (row.LongOrNull(0), row.Double(1)), content);
        if (winner is not null)
        {
            database.Execute("INSERT INTO duplicates VALUES (?1, ?2, ?3)", page, winner, similarity);
            return;
        }

        // The new text takes the old one's place, so that it is compared with that winner before any search.
        if (sketch is null || formerWinner is not null)
        {
            store.Save(content, new Placement(sketch) { DuplicateOf = sketch is null ? null : formerWinner });
        }

        if (sketch is not null)
        {
            groups.Update(content, sketch);
        }
    }

    /// <summary>Returns the text that the page's old one resembled, if any.</summary>
    private long? Leave(long page, long content)
    {
        var winner = database.Number("SELECT winner FROM contents WHERE id = ?1", content);
        database.Execute("DELETE FROM holders WHERE url_id = ?1", page);
        database.Execute("DELETE FROM duplicates WHERE url_id = ?1", page);
        if (store.LeaderOf(content) != page)
        {
            return winner;
        }

        if (HoldersOf(content) is [_, ..] remaining)
        {
            store.SetLeader(content, remaining.MinBy(ContentStore.Shuffled));
        }
        else if (content > 0)
        {
            groups.Remove(content);
        }
        else
        {
            store.Save(content, null);
        }

        return winner;
    }

    private List<long> HoldersOf(long content) =>
        database.All("SELECT url_id FROM holders WHERE content = ?1", row => row.Long(0), content);
}
