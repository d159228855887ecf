using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Catalog;

/// <summary>Finds a URL's fate in whichever table holds it.</summary>
internal sealed class Explainer(Database database)
{
    private const int MostAttempts = 1_000;
    private const int LongestPath = 50;

    private readonly UrlIds urls = new(database);

    public Explanation Explain(string text, FolderSchema schema)
    {
        using var snapshot = database.Snapshot();
        if (Find(text) is not var (url, id))
        {
            return new(SeedUrl.Read(text).Url.Href, UrlFate.NotSeen,
                new("not_seen", "it is no seed, and no page that was fetched links to it"));
        }

        var attempts = database.All(
            "SELECT fetched_at, elapsed, status, error, error_detail FROM visits WHERE url_id = ?1 ORDER BY id DESC LIMIT ?2",
            row => new Attempt
            {
                At = row.Time(0),
                Elapsed = row.Duration(1),
                Status = row.IntOrNull(2),
                Error = row.IsNull(3) ? null : new Reason(row.Text(3), row.Text(4)),
            },
            id, MostAttempts);
        attempts.Reverse();
        var page = schema.Pages.Find(database, id);
        var (fate, reason) = Queued(id) ?? Skipped(id)
            ?? Tried(page?.Status ?? attempts.LastOrDefault()?.Status, attempts.LastOrDefault());
        var explanation = new Explanation(url, fate, reason)
        {
            Depth = Origin(id)?.Depth,
            Path = PathTo(id),
            Attempts = attempts,
            Page = page,
        };
        return schema.Parts.Aggregate(explanation, (told, part) => part.Explain(database, id, told));
    }

    /// <summary>The URL as typed, or as the crawl would have cleaned it, and under http too if no scheme was typed.</summary>
    public (string Url, long Id)? Find(string text)
    {
        var (typed, guessed) = SeedUrl.Read(text);
        var settings = FieldsJson.Read(database.First("SELECT value FROM settings WHERE name = 'options'", row => row.Text(0)));
        var cleaner =
            new UrlCleaner(settings?.GetValueOrDefault("drop-param") ?? [], settings?.GetValueOrDefault("keep-param") ?? []);
        WebUrl[] spellings = guessed ? [typed.OverPlainHttp(), typed] : [typed];
        return spellings.SelectMany(url => new[] { url.Href, cleaner.Clean(url).Href })
            .Select(url => urls.Find(url) is { } id ? (url, id) : ((string, long)?)null)
            .FirstOrDefault(found => found is not null);
    }

    private (UrlFate, Reason)? Queued(long id) => database.First<(UrlFate, Reason)?>(
        "SELECT h.set_aside, f.reason FROM frontier f JOIN hosts h ON h.id = f.host_id WHERE f.url_id = ?1 AND f.state <= ?2",
        row => (UrlFate.Queued, (row.TextOrNull(0), row.TextOrNull(1)) switch
        {
            ({ } trouble, _) => new Reason("host_set_aside", $"its host is set aside: {trouble}"),
            (_, { } failure) => new Reason("retrying", $"it is to be tried again ({failure})"),
            _ => new Reason("queued", "it waits for its turn"),
        }),
        id, (int)UrlState.Leased);

    private (UrlFate, Reason)? Skipped(long id) => database.First<(UrlFate, Reason)?>(
        "SELECT reason, detail FROM skipped WHERE url_id = ?1", row =>
            (UrlFate.Skipped, new Reason(row.Text(0), row.Text(1))), id);

    private static (UrlFate, Reason) Tried(int? status, Attempt? last) => (status, last) switch
    {
        (not null, _) => (UrlFate.Fetched, new Reason("fetched", $"it answered with status {status}")),
        (_, { Error: { } error }) => (UrlFate.Failed, error),
        _ => (UrlFate.Queued, new Reason("elsewhere", "it was admitted, and this folder has no visit to it")),
    };

    private (int Depth, long? ReferrerId)? Origin(long id) => database.First<(int, long?)?>(
        """
        SELECT depth, referrer_id FROM pages WHERE url_id = ?1 UNION ALL SELECT depth, referrer_id FROM frontier WHERE url_id = ?1
        UNION ALL SELECT depth, referrer_id FROM skipped WHERE url_id = ?1
        """,
        row => (row.Int(0), row.LongOrNull(1)), id);

    private List<string> PathTo(long id)
    {
        List<long> path = [id];
        while (path.Count <= LongestPath && Origin(path[0])?.ReferrerId is { } referrer && !path.Contains(referrer))
        {
            path.Insert(0, referrer);
        }

        return [.. path.SkipLast(1).Select(urls.UrlOf)];
    }
}
