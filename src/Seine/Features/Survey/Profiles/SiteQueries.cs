using Seine.Catalog;

namespace Seine.Profiles;

/// <summary>Lists and counts the sites that a survey or a crawl has profiled.</summary>
public static class SiteQueries
{
    private const string Index = "sites INDEXED BY sites_by_name";

    /// <summary>The sites that match, read as they are enumerated.</summary>
    /// <param name="skip">How many to pass over.</param>
    /// <param name="take">The most to return. The default is all.</param>
    public static IEnumerable<Site> Sites(
        this CrawlFolder folder, SiteFilter? filter = null, SiteOrder order = SiteOrder.Name, long skip = 0, long? take = null)
    {
        var condition = new SiteCondition(filter ?? new());
        var first = order switch { SiteOrder.Rank => "rank NULLS LAST,", SiteOrder.Inlinks => "inlinks DESC,", _ => "" };
        return folder.Database
            .Stream(
                $"SELECT site FROM {Index} WHERE {condition.Sql} ORDER BY {first} site LIMIT ? OFFSET ?",
                row => SiteRows.Find(folder.Database, row.Text(0)), [.. condition.Arguments, take ?? -1, skip])
            .OfType<Site>();
    }

    /// <summary>The site of a domain or a URL, or null if it has no profile.</summary>
    public static Site? FindSite(this CrawlFolder folder, string name) => SiteRows.Find(folder.Database, name)
        ?? (SiteName.Read(name) is { } site ? SiteRows.Find(folder.Database, site) : null);

    /// <summary>Counts the sites that match, in all and by any number of facets, in one pass.</summary>
    /// <param name="take">The most values to return for each facet.</param>
    public static SiteCounts CountSites(
        this CrawlFolder folder, SiteFilter? filter = null, IEnumerable<SiteFacet>? by = null, int take = int.MaxValue) =>
        folder.CountFirstSites(long.MaxValue, filter ?? new(), by ?? [], take);

    /// <summary>The technologies that came, went or changed version on the sites that match, the latest first.</summary>
    public static IEnumerable<TechnologyChange> TechnologyChanges(this CrawlFolder folder, SiteFilter? filter = null)
    {
        var condition = new SiteCondition(filter ?? new());
        return folder.Database.Stream(
            $"""
            SELECT site, at, technology, change, old_version, new_version FROM site_changes CROSS JOIN sites USING (site)
            WHERE {condition.Sql} ORDER BY at DESC, site, technology
            """,
            row => new TechnologyChange(row.Text(0), row.Time(1), row.Text(2), row.Text(3), row.TextOrNull(4), row.TextOrNull(5)),
            condition.Arguments);
    }

    /// <summary>As <see cref="CountSites"/>, of no more than a number of the sites that match.</summary>
    internal static SiteCounts CountFirstSites(
        this CrawlFolder folder, long most, SiteFilter filter, IEnumerable<SiteFacet> by, int take)
    {
        var condition = new SiteCondition(filter);
        var facets = by.Distinct().ToArray();
        var tallies = Array.ConvertAll(facets, facet => new FacetTally(facet, filter));
        var columns = facets is [] ? "count(*)" : string.Join(", ", tallies.Select(tally => tally.Column));
        var total = 0L;
        foreach (var row in folder.Database.Query(
            $"SELECT {columns} FROM {Index} WHERE {condition.Sql} LIMIT ?", [.. condition.Arguments, most]))
        {
            total += facets is [] ? row.Long(0) : 1;
            for (var i = 0; i < tallies.Length; i++)
            {
                tallies[i].Add(row, i);
            }
        }

        return new SiteCounts(
            Math.Min(total, most), facets.Zip(tallies).ToDictionary(pair => pair.First, pair => pair.Second.Result(take)));
    }
}
