using System.Net.Http.Headers;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Storage;

namespace Seine.Freshness;

/// <summary>All that bears on when a page is visited next.</summary>
/// <param name="CheckedAt">When the page was last known to be as it is stored.</param>
/// <param name="PlannedAt">When it was last queued. If that is later, the visit failed or is yet to come.</param>
/// <param name="IsAnnounced">Its sitemap says that it has changed since.</param>
internal sealed record History(
    long UrlId, string Url, int Depth, DateTimeOffset CheckedAt, DateTimeOffset? PlannedAt, bool IsAnnounced, ChangeRate Rate)
{
    /// <summary>The time between its last two checks.</summary>
    public TimeSpan LastWait { get; init; }
}

/// <summary>Reads and extends the histories of the crawl's own pages.</summary>
internal sealed class PageHistories(Database database) : ICrawlHooks
{
    /// <summary>
    /// A sitemap is no longer believed about a page once it has announced this many changes in a row that were none.
    /// </summary>
    private const int MostFalseAlarms = 2;

    private const int HostSample = 200;

    /// <summary>A host's own pages outweigh what is expected of any page once they are more than this.</summary>
    private const int HostPriorWeight = 8;

    private const string Select = """
        SELECT p.url_id, u.url, p.depth, max(v.fetched_at, coalesce(h.checked_at, 0)), h.planned_at, h.evidence, v.last_modified,
          s.modified_at, s.change_every, h.misled, h.last_wait
        FROM urls u JOIN pages p ON p.url_id = u.id JOIN visits v ON v.id = p.visit_id
          LEFT JOIN histories h ON h.url_id = p.url_id LEFT JOIN sitemap_hints s ON s.url_id = p.url_id
        WHERE p.url_id NOT IN (SELECT url_id FROM guests)
        """;

    private readonly RecentCache<string, double[]> hosts = new(4_096);

    public long Count => database.Number(
        """
        SELECT (SELECT coalesce(sum(count), 0) FROM tallies WHERE kind = 'pages')
          - (SELECT count(*) FROM guests CROSS JOIN pages USING (url_id))
        """) ?? 0;

    public IEnumerable<History> All(DateTimeOffset now) => database.Stream(Select, row => Read(row, now));

    /// <summary>About so many pages, spread over the whole crawl.</summary>
    public List<History> Sample(int size, DateTimeOffset now) => Count <= size ? [.. All(now)] : database.All(
        // Multiplying by the golden ratio scatters the ids, so that no regular pattern in a site biases the sample.
        Select + " AND p.url_id IN (SELECT url_id FROM pages WHERE url_id * 2654435769 % 4294967296 < ?1)",
        row => Read(row, now), (long)(4_294_967_296.0 * size / Count));

    /// <summary>The chance of each lifetime, going by the page and by the other pages of its host.</summary>
    public double[] Posterior(History page)
    {
        var origin = page.Url[..page.Url.IndexOf('/', "https://".Length)];
        if (!hosts.TryGet(origin, out var expected))
        {
            hosts.Set(origin, expected = LearnHost(origin));
        }

        return page.Rate.Posterior(expected);
    }

    public void NotePlanned(long urlId, DateTimeOffset now) =>
        database.Execute(
            "INSERT INTO histories(url_id, planned_at) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET planned_at = ?2", urlId, now);

    public VisitWriter? Analyse(Capture capture) => visit =>
    {
        if (visit is { Confirms: true, PreviousId: { } previous })
        {
            Observe(visit.UrlId, previous, capture.At, changed: visit.Change is not null);
        }
    };

    /// <param name="previousVisit">What the page showed until now.</param>
    public void Observe(long urlId, long previousVisit, DateTimeOffset at, bool changed)
    {
        var (last, rate, wasAnnounced) = database.All(
            """
            SELECT max(v.fetched_at, coalesce(h.checked_at, 0)), h.evidence, v.last_modified, s.modified_at FROM visits v
              LEFT JOIN histories h ON h.url_id = v.url_id LEFT JOIN sitemap_hints s ON s.url_id = v.url_id WHERE v.id = ?1
            """,
            row => (row.Time(0), RateOf(row, 1, row.Time(0), row.TimeOrNull(3)), row.TimeOrNull(3) > row.Time(0)),
            previousVisit)[0];
        rate.Observe(at - last, changed);
        database.Execute(
            """
            INSERT INTO histories(url_id, checked_at, evidence, misled, last_wait) VALUES (?1, ?2, ?3, ?4 AND NOT ?5, ?6)
            ON CONFLICT DO UPDATE SET checked_at = ?2, evidence = ?3, misled = iif(?4 AND ?5, 0, misled + ?4), last_wait = ?6
            """,
            urlId, at, rate.Bytes, wasAnnounced, changed, at - last);
    }

    public static DateTimeOffset? DateOf(string? header) =>
        RetryConditionHeaderValue.TryParse(header, out var value) ? value.Date : null;

    private static History Read(Row row, DateTimeOffset now)
    {
        var (checkedAt, plannedAt, listed) = (row.Time(3), row.TimeOrNull(4), row.TimeOrNull(7));
        var rate = RateOf(row, 5, checkedAt, listed);
        if (!row.IsNull(8))
        {
            rate.Hear(row.Duration(8));
        }

        var isAnnounced = listed > checkedAt && listed <= now && !(plannedAt >= listed) && row.Int(9) < MostFalseAlarms;
        return new History(row.Long(0), row.Text(1), row.Int(2), checkedAt, plannedAt, isAnnounced, rate)
        {
            LastWait = row.Duration(10),
        };
    }

    /// <summary>
    /// The stored evidence, or at first the page's age, from the Last-Modified in the next column or from its sitemap.
    /// </summary>
    private static ChangeRate RateOf(Row row, int column, DateTimeOffset seenAt, DateTimeOffset? listed)
    {
        var rate = new ChangeRate(row.Bytes(column));

        // A page that is made on request claims to be brand new, and some servers claim 1970.
        bool IsCredible(DateTimeOffset? date) => date < seenAt.AddMinutes(-1) && date.Value.Year > 1990;
        if (row.IsNull(column)
            && (DateOf(row.TextOrNull(column + 1)) is var sent && IsCredible(sent) ? sent : listed) is { } modified
            && IsCredible(modified))
        {
            rate.ObserveAge(seenAt - modified);
        }

        return rate;
    }

    /// <summary>
    /// A few rounds of expectation maximisation: the host's spread of lifetimes is the mean of its pages' posteriors.
    /// </summary>
    private double[] LearnHost(string origin)
    {
        var pages = database.All(
            Select + " AND u.url >= ?1 || '/' AND u.url < ?1 || '0' LIMIT ?2", row => Read(row, default).Rate,
            origin, HostSample);
        var expected = ChangeRate.Unknown;
        for (var round = 0; round < 6; round++)
        {
            expected = ChangeRate.Mean(
                [.. pages.Select(page => page.Posterior(expected)), .. Enumerable.Repeat(ChangeRate.Unknown, HostPriorWeight)]);
        }

        return expected;
    }
}
