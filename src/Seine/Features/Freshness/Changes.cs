using Seine.Catalog;
using Seine.Diffs;
using Seine.Storage;

namespace Seine.Freshness;

/// <summary>Reads what has changed in a crawl folder.</summary>
public static class Changes
{
    private const string Select = """
        SELECT v.id, u.url, v.fetched_at, c.kind, c.parts, v.status, v.title, t.url
        FROM visits v JOIN urls u ON u.id = v.url_id LEFT JOIN changes c ON c.visit_id = v.id
          LEFT JOIN urls t ON t.id = v.redirect_id
        """;

    /// <summary>The changes, newest first, read as they are enumerated.</summary>
    public static IEnumerable<PageVersion> ListChanges(this CrawlFolder crawl, ChangeFilter? filter = null)
    {
        ArgumentNullException.ThrowIfNull(crawl);
        var after = filter?.Since is not null ? 0
            : crawl.Database.Number("SELECT max(after_visit) FROM rounds WHERE after_visit < (SELECT max(id) FROM visits)");
        return crawl.Database.Stream(
            $"""
            {Select} WHERE c.visit_id > ?1 AND c.visit_id < ?2 AND (?3 IS NULL OR c.kind = ?3)
              AND (?4 IS NULL OR v.fetched_at >= ?4)
            ORDER BY c.visit_id DESC
            """,
            Read, after, filter?.Before ?? long.MaxValue, (int?)filter?.Kind, filter?.Since);
    }

    /// <summary>
    /// The versions of a page that are kept, oldest first. There are none if it never answered with a 2xx status.
    /// </summary>
    public static IReadOnlyList<PageVersion> Versions(this CrawlFolder crawl, string url)
    {
        ArgumentNullException.ThrowIfNull(crawl);
        return crawl.Database.All(
            $"""
            {Select} WHERE v.url_id = ?1 AND (c.visit_id IS NOT NULL
              OR v.id = (SELECT min(id) FROM visits v WHERE url_id = ?1
                AND ({Problems.SqlIsSuccess} OR id IN (SELECT visit_id FROM changes))))
            ORDER BY v.id
            """,
            Read, new Explainer(crawl.Database).Find(url)?.Id);
    }

    /// <summary>The words that differ between two versions of a page. By default, between its last two.</summary>
    /// <param name="from">The <see cref="PageVersion.Id"/> of the older. By default, the one before the newer.</param>
    /// <param name="to">That of the newer. By default, the last.</param>
    /// <exception cref="InputException">The folder has no such page or version.</exception>
    public static PageDiff Diff(this CrawlFolder crawl, string url, long? from = null, long? to = null)
    {
        var versions = crawl.Versions(url);
        PageVersion Find(long? id) => versions.LastOrDefault(version => id is null || version.Id == id)
            ?? throw new InputException(versions.Count == 0
                ? $"The folder has no version of {url}. CrawlFolder.Explain says why."
                : $"{url} has no version {id}. Changes.Versions shows those that it has.");
        var newer = Find(to);
        var older = from is null ? versions.LastOrDefault(version => version.Id < newer.Id) : Find(from);
        var (old, next) = (ContentOf(crawl.Database, older), ContentOf(crawl.Database, newer));
        var fields = from name in old.Fields.Keys.Union(next.Fields.Keys)
                     let was = old.Fields.GetValueOrDefault(name, "")
                     let now = next.Fields.GetValueOrDefault(name, "")
                     where was != now
                     select (name, WordDiff.Of(was, now));
        return new PageDiff(older, newer, WordDiff.Of(old.Text, next.Text), fields.ToDictionary());
    }

    private static (string Text, Dictionary<string, string> Fields) ContentOf(Database database, PageVersion? version)
    {
        if (version is null or { Change: ChangeKind.Gone })
        {
            return ("", []);
        }

        var (text, json) = database.First(
            "SELECT x.text, v.fields FROM visits v LEFT JOIN texts x ON x.id = v.text_id WHERE v.id = ?1",
            row => (row.Text(0), row.TextOrNull(1)), version.Id);
        var fields = FieldsJson.Read(json)?.ToDictionary(field => field.Key, field => string.Join('\n', field.Value)) ?? [];
        fields.TryAdd("title", version.Title ?? "");
        return (text ?? "", fields);
    }

    private static PageVersion Read(Row row) => new(row.Long(0), row.Text(1))
    {
        At = row.Time(2),
        Change = (ChangeKind)row.Int(3),
        Changed = row.Text(4).Split('\n', StringSplitOptions.RemoveEmptyEntries),
        Status = row.Int(5),
        Title = row.TextOrNull(6),
        RedirectTo = row.TextOrNull(7),
    };
}
