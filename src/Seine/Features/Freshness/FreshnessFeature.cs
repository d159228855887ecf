using Seine.Catalog;
using Seine.Crawling;
using Seine.Sitemaps;
using Seine.Storage;

namespace Seine.Freshness;

/// <summary>Keeps what recrawls are planned by. It takes part in every run, to note what sitemaps say.</summary>
internal sealed class FreshnessFeature : IFeature
{
    private const string Tables = """
        CREATE TABLE histories(
          url_id INTEGER PRIMARY KEY, planned_at INTEGER, checked_at INTEGER, last_wait INTEGER,
          misled INTEGER NOT NULL DEFAULT 0, evidence BLOB);
        CREATE TABLE sitemap_hints(url_id INTEGER PRIMARY KEY, modified_at INTEGER, change_every INTEGER);
        CREATE TABLE allowance(id INTEGER PRIMARY KEY, at INTEGER NOT NULL, credit REAL NOT NULL, reserved REAL NOT NULL);
        """;

    public IReadOnlyList<string> CatalogVersions => [Tables];

    public FeaturePlan Plan(CrawlPlan plan)
    {
        plan.Options.Revisits.Validate();
        return new(context => [new SitemapHints(context.Catalog)]);
    }

    public void Remove(Database catalog, long urlId) => catalog.Execute("DELETE FROM histories WHERE url_id = ?1", urlId);

    private sealed class SitemapHints(CatalogWriter catalog) : ICrawlHooks
    {
        public ValueTask<Revision?> ReviseAsync(Capture capture, CancellationToken cancellation) =>
            new(capture.Hints.Count == 0 ? null : new Revision(capture, _ => Keep(capture.Hints)));

        private void Keep(IReadOnlyList<SitemapEntry> hints)
        {
            foreach (var hint in hints)
            {
                catalog.Database.Execute(
                    "INSERT OR REPLACE INTO sitemap_hints VALUES (?1, ?2, ?3)", catalog.Urls.Intern(hint.Url.Href),
                    hint.LastModified,
                    hint.ChangeEvery ?? SqlValue.Null);
            }
        }
    }
}
