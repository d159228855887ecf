using System.Globalization;
using Seine.Exporting;
using Seine.Profiles;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

/// <summary>All that is given must hold.</summary>
/// <param name="Rank">A band, such as 11-100.</param>
/// <param name="Inlinks">A band, such as 1-10.</param>
internal sealed record SitesInput(
    string[]? Technology = null, string? Version = null, string[]? Module = null, string? Server = null, string? Suffix = null,
    string? Country = null, string? Provider = null, string? Industry = null, string? Outcome = null, string? Name = null,
    string? Rank = null, string? Inlinks = null, string? Cms = null, SiteOrder Order = SiteOrder.Name, int Skip = 0);

internal sealed record SiteList(SiteCounts Counts, Paged<Site> Sites)
{
    /// <summary>A browser is shown the counts of the first few sites, until all are counted.</summary>
    internal bool IsSample { get; init; }
}

/// <summary>What the sites run on. A click on a bar narrows the selection.</summary>
internal static class SiteScreens
{
    private const int BarsShown = 8;
    private const int SitesOfSample = 500;

    private static readonly (SiteFacet Facet, string Title)[] Facets =
    [
        (SiteFacet.Technology, "Technology"), (SiteFacet.Version, "Version"), (SiteFacet.Module, "Module or theme"),
        (SiteFacet.Server, "Server"), (SiteFacet.Suffix, "Suffix"), (SiteFacet.Country, "Country"),
        (SiteFacet.Provider, "Provider"), (SiteFacet.Industry, "Industry"), (SiteFacet.Rank, "Rank"),
        (SiteFacet.Inlinks, "Links in"), (SiteFacet.Outcome, "Outcome"),
    ];

    public static void Map(RouteTable routes)
    {
        routes.AddAwaited<SitesInput, SiteList>("GET", "/sites", "The sites that match, and their facets.", ReadAsync, Show);
        routes.Download<SitesInput>("/sites/download", "The sites that match, as CSV.", "text/csv; charset=utf-8", Download);
    }

    private static SiteFilter FilterOf(SitesInput input) => new()
    {
        Technologies = input.Technology ?? [],
        Modules = input.Module ?? [],
        Cms = input.Cms,
        Version = input.Version,
        Server = input.Server,
        Suffix = input.Suffix,
        Country = input.Country,
        Provider = input.Provider,
        Industry = input.Industry,
        Outcome = input.Outcome,
        Name = input.Name,
        MinRank = Bound(input.Rank, 0),
        MaxRank = Bound(input.Rank, ^1),
        MinInlinks = Bound(input.Inlinks, 0),
        MaxInlinks = Bound(input.Inlinks, ^1),
    };

    private static string ParameterOf(SiteFacet facet) => $"{facet}".ToLowerInvariant();

    private static long? Bound(string? band, Index end) => band is null ? null
        : long.TryParse(band.Split('-')[end], CultureInfo.InvariantCulture, out var bound) ? bound
        : throw new InputException($"'{band}' is not a band, such as 11-100.");

    private static async Task<SiteList> ReadAsync(Call call, SitesInput input)
    {
        var filter = FilterOf(input);
        var key = $"sites {filter} {string.Join('\n', filter.Technologies)}\0{string.Join('\n', filter.Modules)}";
        var sites = Paged.Of(input.Skip, skip => call.Desk.Crawl.Sites(filter, input.Order, skip, Paged.Size + 1))
            .Where(site => call.MaySee(site.Url));
        var facets = Facets.Select(one => one.Facet);
        var all = await call.ReportAsync(key, TimeSpan.Zero, (crawl, _) => crawl.CountSites(filter, facets, BarsShown));
        var counts = all ?? call.Desk.Crawl.CountFirstSites(SitesOfSample, filter, facets, BarsShown);
        return new(counts, sites) { IsSample = all is null && counts.Total == SitesOfSample };
    }

    private static void Download(Call call, SitesInput input, Stream body)
    {
        var sites = call.Desk.Crawl.Sites(FilterOf(input), input.Order).Where(site => call.MaySee(site.Url));
        call.Http.Response.Headers.ContentDisposition = "attachment; filename=sites.csv";
        using var csv = new CsvWriter(body);
        csv.Write(SiteColumns.Facts.Select(fact => fact.Name));
        foreach (var site in sites)
        {
            csv.Write(SiteColumns.Facts.Select(fact => SiteColumns.Text(fact.Value(site))));
        }
    }

    private static Screen Show(Call call, SitesInput input, SiteList list)
    {
        var chosen = call.Http.Request.Query
            .Where(pair => pair.Key is "name" or "cms" || Facets.Any(one => pair.Key == ParameterOf(one.Facet)))
            .SelectMany(pair => pair.Value.Where(value => value is [_, ..])
                .Select(value => (Name: pair.Key, Value: (object?)value)))
            .ToArray();
        var empty = chosen is []
            ? Nothing("No sites yet", "A crawl profiles each of its hosts, and 'seine survey' takes a list of sites.")
            : Nothing("No site matches", "Take away one of the conditions above.");
        var total = Count(list.Counts.Total, "site");
        return new("Sites", $"""
            {Heading("Sites", "What they run on, and where. Choose a bar to narrow the selection.", If(
                list.Sites.Items.Count > 0, $"""<a class="button" href="{Href("/sites/download", chosen)}">Download CSV</a>"""))}
            <form action="/sites" class="row wide">
            {Each(chosen.Where(one => one.Name != "name"), one => Forms.Hidden(one.Name, $"{one.Value}"))}
            <input type="search" name="name" value="{input.Name}" aria-label="A part of a site's name"
              placeholder="Part of a name"><button>Filter</button></form>
            {Live("facets", $"""
                <div class="row">
                {If(list.IsSample, $"<b data-pending>Counting… Shown are the first {total}.</b>", $"<b>{total}</b>")}
                {Each(chosen, one => $"""
                    <a class="chip" href="{Href("/sites", [.. chosen.Except([one])])}"
                      aria-label="Take away {one.Name} {one.Value as string}">{one.Name}: {one.Value as string} ×</a>
                    """)}</div>
                <div class="facets">{Each(Facets, facet => Facet(facet, list.Counts, chosen))}</div>
                """)}
            <section class="card">{Table(list.Sites.Items, "Site|Runs on|Server|Country|#Rank|#Links in", Cells, empty)}</section>
            {list.Sites.Links(call)}
            """);
    }

    private static Html Facet((SiteFacet Facet, string Title) facet, SiteCounts counts, (string Name, object? Value)[] chosen)
    {
        string Narrowed(string value)
        {
            // A version's bar is named for its product too.
            var space = value.LastIndexOf(' ');
            var product = chosen.Any(one => one.Name == "technology") ? null : value[..Math.Max(0, space)];
            (string Name, object? Value)[] added = facet.Facet == SiteFacet.Version
                ? [("technology", product), ("version", value[(space + 1)..])]
                : [(ParameterOf(facet.Facet), value)];
            var kept = chosen.Where(one => one.Name is "technology" or "module" || one.Name != added[^1].Name);
            return Href("/sites", [.. kept.Union(added)]);
        }

        var shares = counts.By[facet.Facet].Where(count => count.Value is not null)
            .Select(count => new Share(count.Value!, count.Sites, Narrowed(count.Value!))).ToList();
        return If(shares.Count > 0, Card(facet.Title, Charts.Shares(shares, counts.Total)));
    }

    private static Html[] Cells(Site site) =>
    [
        $"""
        <a class="title" href="{Href("/sites/profile", ("name", site.Name))}">{site.Name}</a>
        <small dir="auto">{site.Title}</small>
        """,
        site.Outcome == "ok"
            ? Each(site.Technologies.Take(4), one => $"{Badge($"{one.Name} {one.Version}".Trim())} ")
            : Code(site.Outcome, "warn"),
        $"{site.Server}", $"{site.Country}", site.Rank is { } rank ? Number(rank) : Html.Empty, Number(site.Inlinks),
    ];
}
