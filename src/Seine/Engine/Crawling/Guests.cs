using Seine.Catalog;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>
/// The URLs that only a watch has asked for are guests in a crawl's folder. Each run starts with none of them in its frontier,
/// so the crawl fetches one only if its own links lead there, and then adopts it.
/// </summary>
internal sealed class Guests(CrawlParts parts) : IAnalyser
{
    private Database Database => parts.Catalog.Database;

    public async ValueTask DismissAsync()
    {
        var urls = Database.All("SELECT u.url FROM guests g JOIN urls u ON u.id = g.url_id", row => WebUrl.FromHref(row.Text(0)));
        foreach (var url in urls)
        {
            await parts.Frontier.RemoveAsync(url);
        }

        if (urls.Count > 0)
        {
            Database.Execute(
                "DELETE FROM guests WHERE url_id NOT IN (SELECT url_id FROM watched_pages) "
                + "AND url_id NOT IN (SELECT url_id FROM pages)");
            parts.Analysers.Add(this);
        }
    }

    public VisitWriter? Analyse(Capture capture) => visit =>
    {
        if (parts.Follower.FollowsFrom(capture.Candidate))
        {
            Database.Execute("DELETE FROM guests WHERE url_id = ?1", visit.UrlId);
        }
    };
}
