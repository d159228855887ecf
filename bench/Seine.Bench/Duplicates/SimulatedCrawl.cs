using System.Text;
using Seine.Catalog;
using Seine.Duplicates;
using Seine.Testing;

namespace Seine.Bench.Duplicates;

/// <summary>Stores texts as the pages of a catalog, and groups them as a crawl does, with no network or archive.</summary>
internal sealed class SimulatedCrawl : IDisposable
{
    public const int Batch = 224;

    private readonly TempFolder folder = new();
    private readonly CatalogWriter catalog;
    private readonly PageGroups groups;
    private long pages;

    public SimulatedCrawl()
    {
        catalog = CatalogWriter.Open(Folder, FeatureList.Schema, TimeProvider.System);
        groups = new PageGroups(catalog.Database, new());
    }

    public string Folder => folder["crawl"];

    /// <summary>The CPU time of each stage so far.</summary>
    public TimeSpan Fingerprinting { get; private set; }

    public TimeSpan Grouping { get; private set; }

    /// <summary>That of the pages and their texts too.</summary>
    public TimeSpan Committing { get; private set; }

    public long Duplicates => DuplicateRows.Count(catalog.Database);

    public static TimeSpan CpuTimeOf(Action work)
    {
        var start = Environment.CpuUsage.TotalTime;
        work();
        return Environment.CpuUsage.TotalTime - start;
    }

    public static string UrlOf(long page) => $"http://a.test/{page:D7}";

    /// <param name="texts">A text that equals the one before it is stored once.</param>
    public void Add(IEnumerable<string> texts)
    {
        var (last, textId) = ("", 0L);
        foreach (var batch in texts.Chunk(Batch))
        {
            var stored = Array.ConvertAll(batch, text =>
            {
                (textId, last) = (text == last ? textId : pages + 1, text);
                Store(++pages, textId, text);
                return (Page: pages, Text: textId);
            });
            Fingerprints[] prints = [];
            var encoded = Array.ConvertAll(batch, Encoding.UTF8.GetBytes);
            Fingerprinting += CpuTimeOf(() => prints = Array.ConvertAll(encoded, text => groups.Describe(text)));
            Grouping += CpuTimeOf(() =>
            {
                foreach (var ((page, text), print) in stored.Zip(prints))
                {
                    groups.Keep(text, print);
                    groups.Update(page, isSuccess: true, text, payload: null, print.Sketch);
                }

                groups.Flush();
            });
            Committing += CpuTimeOf(catalog.Commit);
        }
    }

    public TimeSpan Settle() => CpuTimeOf(() =>
    {
        groups.Settle(CancellationToken.None);
        groups.Flush();
        catalog.Commit();
    });

    /// <summary>What a resumed crawl does before it can group its first page.</summary>
    public void Reload() => _ = new StoredBands(catalog.Database);

    public void Dispose()
    {
        catalog.Dispose();
        folder.Dispose();
    }

    private void Store(long page, long textId, string text)
    {
        var database = catalog.Database;
        database.Execute("INSERT INTO urls VALUES (?1, ?2)", page, UrlOf(page));
        database.Execute("INSERT OR IGNORE INTO texts VALUES (?1, ?1, ?2)", textId, text);
        database.Execute(
            """
            INSERT INTO visits(id, url_id, run_id, role, fetched_at, elapsed, sets_cookie, noindex, status, text_id)
            VALUES (?1, ?1, 1, 0, 0, 0, 0, 0, 200, ?2)
            """,
            page, textId);
        database.Execute("INSERT INTO pages VALUES (?1, ?1, 1, '200', 0, NULL)", page);
    }
}
