using System.Text;
using Seine.Catalog;
using Seine.Duplicates;
using Seine.Similarity.Fingerprints;
using Seine.Storage;

namespace Seine.Tests.Duplicates;

public sealed class PageGroupsTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly CatalogWriter catalog;
    private readonly Dictionary<long, string> shown = [];

    public PageGroupsTests() => catalog = CatalogWriter.Open(folder["crawl"], FeatureList.Schema, TimeProvider.System);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private Database Database => catalog.Database;

    public void Dispose()
    {
        catalog.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void Only_the_start_of_a_huge_text_is_sketched()
    {
        var (groups, start) = (new PageGroups(Database, new()), new string(' ', 5_999_997) + "net");
        ulong SimHashOf(string text) => groups.Describe(Encoding.UTF8.GetBytes(text)).Sketch.SimHash;
        Assert.Equal(SimHashOf("net"), SimHashOf($"{start} and many more words"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Any_history_of_changes_stays_sound_and_settles_to_the_groups_of_brute_force(int seed)
    {
        var (random, groups) = (new Random(seed), new PageGroups(Database, new()));
        for (var step = 1; step <= 900; step++)
        {
            // Overlapping edits of a few texts make chains, in which the winner decides who belongs together.
            var text = Prose.Edited(Prose.Of(random.Next(4)), edits: random.Next(5), from: random.Next(8));
            Show(groups, random.Next(1, 120), random.Next(8) == 0 ? null : text);
            if (step % 100 == 0)
            {
                AssertSound();
                groups.Flush();
                groups = new PageGroups(Database, new());
            }

            if (step % 300 == 0)
            {
                groups.Settle(Cancellation);
                Assert.Equal(BruteForce(), Duplicates());
            }
        }

        Database.Script("DELETE FROM sketches; DELETE FROM duplicates");
        PageGroups.Regroup(Database, new(), Cancellation);
        Assert.Equal(BruteForce(), Duplicates());
    }

    [Fact]
    public void Copies_are_found_in_a_crowd_of_pages_that_share_a_template()
    {
        var groups = new PageGroups(Database, new());
        for (var page = 300; page > 0; page--)
        {
            Show(groups, page, $"{Prose.Of(0, 160)} {Prose.Of(1 + (page % 200), 30)} {page}");
        }

        groups.Settle(Cancellation);

        Assert.Equal(100, Duplicates().Count);
        Assert.Equal(BruteForce(), Duplicates());
    }

    [Fact]
    public void Settled_groups_are_not_settled_again_until_a_page_changes()
    {
        var groups = new PageGroups(Database, new());
        Show(groups, 2, "a text");
        Show(groups, 1, "a text");
        groups.Settle(Cancellation);
        var cancelled = new CancellationToken(canceled: true);

        (groups = new PageGroups(Database, new())).Settle(cancelled);
        Show(groups, 3, "a text");

        Assert.Throws<OperationCanceledException>(() => new PageGroups(Database, new()).Settle(cancelled));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_large_group_whose_pages_die_best_first_is_seldom_rewritten(int edits)
    {
        const int Pages = 1_000;
        var groups = new PageGroups(Database, new());
        for (var page = 1; page <= Pages; page++)
        {
            Show(groups, page, Prose.Edited(Prose.Of(1), edits, mark: $"{page}"));
        }

        var before = Database.Number("SELECT total_changes()");
        for (var page = 1; page <= Pages; page++)
        {
            Show(groups, page, null);
        }

        Assert.Empty(Duplicates());
        Assert.InRange(Database.Number("SELECT total_changes()")!.Value - before!.Value, Pages, 100 * Pages);
    }

    [Fact]
    public void Band_keys_outlive_the_process_in_runs_and_in_the_log()
    {
        var (random, expected) = (new Random(1), new Dictionary<long, ulong[]>());
        var keys = Enumerable.Range(0, 200).Select(_ => (ulong)random.NextInt64()).Concat([0UL, uint.MaxValue]).ToArray();
        var bands = new StoredBands(Database, textsPerRun: 50);
        for (var step = 1; step <= 400; step++)
        {
            var text = random.Next(1, 150);
            Array.ForEach(expected.GetValueOrDefault(text, []), key => bands.Remove(key, text));
            Array.ForEach(expected[text] = [.. random.GetItems(keys, random.Next(6)).Distinct()], key => bands.Add(key, text));
            if (step % 40 == 0)
            {
                bands.Save();
                bands = new StoredBands(Database, textsPerRun: 50);
            }
        }

        Assert.True(Database.Number("SELECT count(*) FROM band_runs") > 3);
        Assert.All(keys, key => Assert.Equal(
            expected.Where(text => text.Value.Contains(key)).Select(text => text.Key).Order(), bands.Bucket(key).Order()));
    }

    private void Show(PageGroups groups, long page, string? text)
    {
        long? textId = null;
        shown.Remove(page);
        if (text is not null)
        {
            textId = Database.Number(
                "INSERT INTO texts VALUES (NULL, ?1, ?1) ON CONFLICT DO UPDATE SET hash = hash RETURNING id", shown[page] = text);
        }

        Database.Execute("INSERT OR IGNORE INTO urls VALUES (?1, ?2)", page, $"http://a.test/{page}");
        Database.Execute(
            """
            INSERT INTO visits(url_id, run_id, role, fetched_at, elapsed, sets_cookie, noindex, status, text_id)
            VALUES (?1, 1, 0, 0, 0, 0, 0, ?2, ?3)
            """,
            page, text is null ? 404 : 200, textId);
        Database.Execute("INSERT OR REPLACE INTO pages VALUES (?1, ?2, 1, '', 0, NULL)", page, Database.LastInsertedId);
        var sketch = text is null ? null : groups.Describe(Encoding.UTF8.GetBytes(text)).Sketch;
        groups.Update(page, text is not null, textId, payload: null, sketch);
    }

    private List<(long Page, long Winner, double Similarity)> Duplicates() =>
        Database.All("SELECT * FROM duplicates ORDER BY url_id", row => (row.Long(0), row.Long(1), row.Double(2)));

    private void AssertSound()
    {
        var duplicates = Duplicates();
        Assert.All(duplicates, duplicate =>
        {
            var exact = new ShingleSet(shown[duplicate.Page]).Jaccard(new ShingleSet(shown[duplicate.Winner]));
            Assert.Equal(exact, duplicate.Similarity);
            Assert.True(duplicate.Similarity >= 0.8);
            Assert.DoesNotContain(duplicates, other => other.Page == duplicate.Winner);
        });
        Assert.Equal(duplicates.Count, DuplicateRows.Count(Database));
        Assert.Equal(
            duplicates.CountBy(duplicate => duplicate.Winner).Select(group => (group.Key, group.Value)).Order(),
            Database.All("SELECT winner_id, members FROM groups ORDER BY winner_id", row => (row.Long(0), row.Int(1))));
    }

    // With no links, the lowest number has the best URL.
    private List<(long, long, double)> BruteForce()
    {
        List<(long Page, ShingleSet Set)> winners = [];
        List<(long, long, double)> duplicates = [];
        foreach (var (page, set) in shown.OrderBy(page => page.Key).Select(page => (page.Key, new ShingleSet(page.Value))))
        {
            if (winners.Find(winner => winner.Set.Jaccard(set) >= 0.8) is { Set: not null } best)
            {
                duplicates.Add((page, best.Page, best.Set.Jaccard(set)));
            }
            else
            {
                winners.Add((page, set));
            }
        }

        return duplicates;
    }
}
