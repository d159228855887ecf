using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Profiles;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Survey;

/// <summary>Finds new sites in front pages' links, and counts who links to whom. It is used under the database's gate.</summary>
internal sealed class SiteDiscovery(CrawlContext context)
{
    private const int MostSitesPerPage = 1_000;

    /// <summary>Where only institutions may register, subdomains are departments and there are many more real ones.</summary>
    private const int InstitutionFactor = 50;

    private readonly Database database = context.Database;
    private readonly RecentCache<string, bool> offered = new(50_000);

    /// <summary>The front pages of the linked sites that are neither seeds nor known.</summary>
    public IReadOnlyList<Outlink> NewSites(Capture capture) =>
    [
        .. Linked(capture).Where(IsNew).Select(url => new Outlink(WebUrl.FromHref(url.Origin + "/"), OutlinkKind.Link)),
    ];

    /// <summary>A domain's links to its own subdomains do not count.</summary>
    public void CountLinks(Site site, Capture capture)
    {
        var domain = context.Plan.DomainOf(capture.Candidate.Url.Host);
        database.Execute("DELETE FROM site_links WHERE source = ?1", site.Name);
        foreach (var url in Linked(capture).Where(url => url.IsAddress || context.Plan.DomainOf(url.Host) != domain))
        {
            database.Execute("INSERT INTO site_links VALUES (?1, ?2)", SiteName.Of(url), site.Name);
        }
    }

    /// <summary>Wildcard DNS gives a domain any number of hosts. Seeds, and the domain itself, are never refused.</summary>
    public Reason? CapSubdomains(Candidate candidate)
    {
        var (site, domain) = (SiteName.Of(candidate.Url), context.Plan.DomainOf(candidate.Url.Host));
        if (candidate is not { Depth: > 0, Role: UrlRole.Page } || site == domain || candidate.Url.IsAddress
            || site.StartsWith($"{domain}:", StringComparison.Ordinal)
            || database.Number("SELECT 1 FROM site_subdomains WHERE domain = ?1 AND site = ?2", domain, site) is not null)
        {
            return null;
        }

        var isInstitution =
            domain.Split('.') is [_, "edu" or "gov" or "mil" or "int"] or [_, "ac" or "edu" or "gov", { Length: 2 }];
        var most = context.Options.Sites.MaxSubdomains * (isInstitution ? InstitutionFactor : 1L);
        if (database.Number("SELECT count(*) FROM site_subdomains WHERE domain = ?1", domain) >= most)
        {
            return new Reason(
                "too_many_subdomains", $"{most:N0} subdomains of {domain} have been discovered; see --max-subdomains");
        }

        database.Execute("INSERT INTO site_subdomains VALUES (?1, ?2)", domain, site);
        return null;
    }

    private IEnumerable<WebUrl> Linked(Capture capture)
    {
        var own = SiteName.Of(capture.Candidate.Url);
        return capture.Links
            .Where(link =>
                link.Kind is OutlinkKind.Link or OutlinkKind.Frame && (!link.NoFollow || context.Options.IgnoreRobots))
            .Select(link => link.Url)
            .DistinctBy(SiteName.Of)
            .Where(url => SiteName.Of(url) != own)
            .Take(MostSitesPerPage);
    }

    private bool IsNew(WebUrl url)
    {
        var site = SiteName.Of(url);
        if (offered.TryGet(site, out _))
        {
            return false;
        }

        offered.Set(site, true);
        return database.Number(
            "SELECT 1 FROM roots WHERE authority IN (?1, 'www.' || ?1) UNION ALL SELECT 1 FROM sites WHERE site = ?1",
            site) is null;
    }
}
