using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Storage;

namespace Seine.Profiles;

/// <summary>Profiles each host of a crawl from its first HTML page, and again from its front page if that comes later.</summary>
internal sealed class HostProfiles(Database database, Profiler profiler, DateTimeOffset since) : ICrawlHooks
{
    private readonly SiteLog log = new(database, since);

    /// <summary>For each site, the page that its profile is from.</summary>
    private readonly RecentCache<string, string> profiled = new(10_000);

    public VisitWriter? Analyse(Capture capture)
    {
        if (capture.Candidate.Role != UrlRole.Page || !Profiler.ShowsSite(capture)
            || !Profiler.IsHtml(capture) || !Claim(capture.Candidate))
        {
            return null;
        }

        var site = profiler.Profile(capture);
        return visit =>
        {
            // A page that only a watch asked for is its owner's business, and leaves the catalog with the watch.
            if (database.Number("SELECT 1 FROM guests WHERE url_id = ?1", visit.UrlId) is null)
            {
                log.Record(site);
            }
        };
    }

    public ValueTask FinishAsync(CancellationToken cancellation)
    {
        profiler.Relabel(database, cancellation);
        return default;
    }

    private bool Claim(Candidate candidate)
    {
        var (site, url) = (SiteName.Of(candidate.Url), candidate.Url.Href);
        string? page;
        lock (profiled)
        {
            profiled.TryGet(site, out page);
        }

        if (page is null)
        {
            lock (database.Gate)
            {
                page = database.First(
                    "SELECT url FROM sites WHERE site = ?1 AND outcome = ?2", row => row.Text(0), site, Site.Profiled);
            }
        }

        lock (profiled)
        {
            page = profiled.TryGet(site, out var claimed) ? claimed : page;
            var isWanted = page is null || page == url
                || (candidate.Url.PathSpan is "/" && SiteLog.IsFrontPage(url) && !SiteLog.IsFrontPage(page));
            profiled.Set(site, isWanted ? url : page!);
            return isWanted;
        }
    }
}
