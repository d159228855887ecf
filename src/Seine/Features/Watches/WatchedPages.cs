using Seine.Catalog;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Watching;

/// <summary>
/// Which pages each watch covers, and when they are due. All watches on a page are due together, so they share one fetch. A page
/// that its parent no longer lists is lost, and stays for two more periods in case another lists it or it has gone.
/// Everything here runs under the database's gate.
/// </summary>
internal sealed class WatchedPages(CatalogWriter catalog, UrlCleaner cleaner)
{
    public const int MostPages = 1_000;
    public const int MostRedirects = 10;

    private Dictionary<long, Watch> watches = [];
    private Dictionary<long, ContentFilter> filters = [];

    private Database Database => catalog.Database;

    /// <summary>Forgets the URLs outside the crawl that no watch covers and that were never fetched.</summary>
    public static void ForgetUnused(Database catalog) => catalog.Execute(
        "DELETE FROM guests WHERE url_id NOT IN (SELECT url_id FROM watched_pages) AND url_id NOT IN (SELECT url_id FROM pages)");

    /// <summary>Takes up a new list of watches.</summary>
    public void Follow(List<Watch> list, DateTimeOffset now)
    {
        var (before, known) = (watches, filters);
        watches = list.ToDictionary(watch => watch.Id);
        filters = list.DistinctBy(watch => watch.FilterId)
            .ToDictionary(watch => watch.FilterId, watch => known.GetValueOrDefault(watch.FilterId) ?? new(watch));
        var shapes = Database.All("SELECT id, shape FROM watch_states", row => (row.Long(0), row.Long(1))).ToDictionary();
        foreach (var (id, _) in shapes.Where(state => watches.GetValueOrDefault(state.Key)?.Shape != state.Value).ToList())
        {
            shapes.Remove(id);
            Database.Execute("DELETE FROM watch_states WHERE id = ?1", id);
            Database.Execute("DELETE FROM watched_pages WHERE watch_id = ?1", id);
        }

        foreach (var watch in list)
        {
            if (!shapes.ContainsKey(watch.Id))
            {
                Database.Execute("INSERT INTO watch_states(id, shape) VALUES (?1, ?2)", watch.Id, watch.Shape);
                var root = catalog.Urls.Intern(cleaner.Clean(WebUrl.FromHref(watch.Url)).Href);
                Add(watch, root, parent: null, depth: 0, redirects: 0, SubscriptionStage.Baseline, feedSummary: null);
            }
            else if (before.GetValueOrDefault(watch.Id)?.Period != watch.Period)
            {
                Database.Execute(
                    "UPDATE watched_pages SET due = ?2 WHERE watch_id = ?1 AND due > ?2", watch.Id, now + watch.Period);
            }
        }
    }

    public List<Subscription> SubscriptionsTo(long? urlId) => Database.All(
        "SELECT watch_id, lens, url_id, depth, redirects, stage, is_queued, teaser, lost_at FROM watched_pages WHERE url_id = ?1",
        row => new Subscription(
            watches[row.Long(0)], filters[row.Long(1)], row.Long(2), row.Int(3), row.Int(4), (SubscriptionStage)row.Int(5))
        {
            IsQueued = row.Bool(6),
            FeedSummary = row.TextOrNull(7),
            IsLost = !row.IsNull(8),
        },
        urlId);

    /// <summary>The interests in each page that is due by a time. Each is then due a period from now.</summary>
    public List<List<Subscription>> TakeDue(DateTimeOffset by, DateTimeOffset now)
    {
        var due = Database.All(
            "SELECT DISTINCT url_id FROM watched_pages INDEXED BY watched_by_due WHERE due <= ?1", row => row.Long(0), by)
            .ConvertAll(urlId => SubscriptionsTo(urlId));
        foreach (var subscription in due.SelectMany(subscriptions => subscriptions))
        {
            Database.Execute(
                "UPDATE watched_pages SET due = ?3, is_queued = 1 WHERE url_id = ?1 AND watch_id = ?2",
                subscription.UrlId, subscription.Watch.Id, now + subscription.Watch.Period);
        }

        return due;
    }

    /// <summary>Makes due the checks that the last run left unfinished, and those that are near.</summary>
    /// <param name="early">The part of its period by which a check may come early.</param>
    public void BringForward(DateTimeOffset now, double early)
    {
        foreach (var watch in watches.Values)
        {
            Database.Execute(
                "UPDATE watched_pages SET due = 0, is_queued = 0 WHERE watch_id = ?1 AND (is_queued OR due <= ?2)",
                watch.Id, now + (watch.Period * early));
        }
    }

    /// <summary>The checks that were queued and have had no outcome.</summary>
    public List<Subscription> Unsettled() =>
    [
        .. Database.All("SELECT DISTINCT url_id FROM watched_pages WHERE is_queued", row => row.Long(0))
            .SelectMany(urlId => SubscriptionsTo(urlId)).Where(subscription => subscription.IsQueued),
    ];

    /// <param name="again">The page is to be fetched again at once.</param>
    public void Settle(Subscription subscription, SubscriptionStage stage, bool again = false) => Database.Execute(
        "UPDATE watched_pages SET stage = ?3, is_queued = 0, due = iif(?4, 0, due) WHERE url_id = ?1 AND watch_id = ?2",
        subscription.UrlId, subscription.Watch.Id, (int)stage, again);

    /// <summary>Notes all that a page now leads a watch to.</summary>
    public void Extend(Subscription from, IEnumerable<WatchLink> links, bool isRedirect, DateTimeOffset now)
    {
        var (watch, redirects) = (from.Watch, isRedirect ? from.Redirects + 1 : 0);
        Orphan(watch.Id, from.UrlId, now);
        var room = MostPages - Database.Number("SELECT count(*) FROM watched_pages WHERE watch_id = ?1", watch.Id);
        foreach (var (url, feedSummary) in redirects > MostRedirects ? [] : links)
        {
            var urlId = catalog.Urls.Intern(url.Href);
            var depth = from.Depth + (isRedirect || feedSummary is not null ? 0 : 1);
            var stage = from.Stage is SubscriptionStage.Baseline or SubscriptionStage.Reported
                ? from.Stage
                : SubscriptionStage.Unseen;
            Adopt(from, urlId, depth);
            room -= room > 0
                ? Add(watch, urlId, from.UrlId, depth, redirects, stage, isRedirect ? from.FeedSummary : feedSummary)
                : 0;
        }
    }

    /// <summary>A page that answered 304 still has its stored links, and takes over the lost pages among them.</summary>
    public void Reclaim(Subscription from)
    {
        var links = Database.First(
            "SELECT v.links FROM pages p JOIN visits v ON v.id = p.visit_id WHERE p.url_id = ?1 AND EXISTS "
            + "(SELECT 1 FROM watched_pages INDEXED BY watched_and_lost WHERE lost_at IS NOT NULL AND watch_id = ?2)",
            row => StoredLink.Unpack(row.Bytes(0)), from.UrlId, from.Watch.Id);
        links?.ForEach(link => Adopt(from, link.UrlId, from.Depth + 1));
    }

    /// <summary>A redirect has set a cookie on its way back to an earlier page, which is worth asking again.</summary>
    public void Return(Subscription from, WebUrl to) => Database.Execute(
        "UPDATE watched_pages SET due = 0 WHERE url_id = ?1 AND watch_id = ?2 AND redirects < ?3",
        catalog.Urls.Find(to.Href), from.Watch.Id, from.Redirects);

    /// <summary>
    /// Drops the pages that have been lost for long enough. Returns the non-crawl URLs that no watch covers any more.
    /// </summary>
    public List<long> Sweep(DateTimeOffset now)
    {
        foreach (var (urlId, watchId, lostAt) in Database.All(
            "SELECT url_id, watch_id, lost_at FROM watched_pages WHERE lost_at IS NOT NULL",
            row => (row.Long(0), row.Long(1), row.Time(2))))
        {
            if (now - lostAt > watches[watchId].Period * 2)
            {
                Database.Execute("DELETE FROM watched_pages WHERE url_id = ?1 AND watch_id = ?2", urlId, watchId);
                Orphan(watchId, urlId, now);
            }
        }

        Database.Execute(
            "DELETE FROM watch_views AS v "
            + "WHERE NOT EXISTS (SELECT 1 FROM watched_pages WHERE url_id = v.url_id AND lens = v.lens)");
        return Database.All(
            "SELECT url_id FROM guests JOIN pages USING (url_id) WHERE url_id NOT IN (SELECT url_id FROM watched_pages)",
            row => row.Long(0));
    }

    private void Orphan(long watchId, long parent, DateTimeOffset now) => Database.Execute(
        "UPDATE watched_pages SET lost_at = ?3 WHERE watch_id = ?1 AND parent_id = ?2 AND lost_at IS NULL", watchId, parent, now);

    /// <summary>Takes over a page that is lost, or that lay deeper.</summary>
    private void Adopt(Subscription parent, long urlId, int depth) => Database.Execute(
        """
        UPDATE watched_pages SET parent_id = ?3, depth = ?4, lost_at = NULL
        WHERE url_id = ?1 AND watch_id = ?2 AND parent_id IS NOT NULL AND url_id <> ?3 AND (depth > ?4 OR lost_at IS NOT NULL)
        """,
        urlId, parent.Watch.Id, parent.UrlId, depth);

    private int Add(Watch watch, long urlId, long? parent, int depth, int redirects, SubscriptionStage stage, string? feedSummary)
    {
        catalog.NonCrawl.Add(urlId);
        return Database.Execute(
            """
            INSERT OR IGNORE INTO watched_pages(url_id, watch_id, lens, depth, parent_id, redirects, stage, due, teaser)
            VALUES (?, ?, ?, ?, ?, ?, ?, 0, ?)
            """,
            urlId, watch.Id, watch.FilterId, depth, parent, redirects, (int)stage, feedSummary);
    }
}
