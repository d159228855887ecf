using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using Seine.Exporting;
using Seine.Profiles;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Screens;

/// <summary>All that is given must hold.</summary>
internal sealed class SitesInput
{
    [FromQuery]
    public string[]? Technology { get; init; }

    public string? Version { get; init; }

    [FromQuery]
    public string[]? Module { get; init; }

    public string? Server { get; init; }

    public string? Suffix { get; init; }

    public string? Country { get; init; }

    public string? Provider { get; init; }

    public string? Industry { get; init; }

    public string? Outcome { get; init; }

    public string? Name { get; init; }

    /// <summary>A band, such as 11-100.</summary>
    public string? Rank { get; init; }

    /// <summary>A band, such as 1-10.</summary>
    public string? Inlinks { get; init; }

    public string? Cms { get; init; }
}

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
    private const string Csv = "text/csv; charset=utf-8";

    private static readonly (SiteFacet Facet, string Title)[] Facets =
    [
        (SiteFacet.Technology, "Technology"), (SiteFacet.Version, "Version"), (SiteFacet.Module, "Module or theme"),
        (SiteFacet.Server, "Server"), (SiteFacet.Suffix, "Suffix"), (SiteFacet.Country, "Country"),
        (SiteFacet.Provider, "Provider"), (SiteFacet.Industry, "Industry"), (SiteFacet.Rank, "Rank"),
        (SiteFacet.Inlinks, "Links in"), (SiteFacet.Outcome, "Outcome"),
    ];

    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/sites", GetSitesAsync).WithSummary("The sites that match, and their facets.");
        app.MapGet("/sites/download", GetCsv).Produces<Stream>(200, Csv).WithSummary("The sites that match, as CSV.");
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

    private static async Task<Reply<SiteList>> GetSitesAsync(
        RequestContext context, [AsParameters] SitesInput input, SiteOrder order = SiteOrder.Name, int skip = 0)
    {
        var filter = FilterOf(input);
        var key = $"sites {filter} {string.Join('\n', filter.Technologies)}\0{string.Join('\n', filter.Modules)}";
        var sites = Paged.Of(skip, from => context.Folder.Crawl.Sites(filter, order, from, Paged.Size + 1))
            .Where(site => context.MaySee(site.Url));
        var facets = Facets.Select(one => one.Facet);
        var all = await context.ReportAsync(key, TimeSpan.Zero, (crawl, _) => crawl.CountSites(filter, facets, BarsShown));
        var counts = all ?? context.Folder.Crawl.CountFirstSites(SitesOfSample, filter, facets, BarsShown);
        var isSample = all is null && counts.Total == SitesOfSample;
        return new(new(counts, sites) { IsSample = isSample }, list => Show(context, input, list));
    }

    // skip has no effect here, so that the query of any part of the list downloads all of it.
    private static Download GetCsv(
        RequestContext context, [AsParameters] SitesInput input, SiteOrder order = SiteOrder.Name, int skip = 0) =>
        new(Csv, body => WriteCsv(context, context.Folder.Crawl.Sites(FilterOf(input), order), body));

    private static void WriteCsv(RequestContext context, IEnumerable<Site> sites, Stream body)
    {
        context.Http.Response.Headers.ContentDisposition = "attachment; filename=sites.csv";
        using var csv = new CsvWriter(body);
        csv.Write(SiteColumns.Facts.Select(fact => fact.Name));
        foreach (var site in sites.Where(site => context.MaySee(site.Url)))
        {
            csv.Write(SiteColumns.Facts.Select(fact => SiteColumns.Text(fact.Value(site))));
        }
    }

    private static Screen Show(RequestContext context, SitesInput input, SiteList list)
    {
        var chosen = context.Query
            .Where(pair => pair.Key is "name" or "cms" || Facets.Any(one => pair.Key == ParameterOf(one.Facet)))
            .SelectMany(pair => pair.Value.Where(value => value is [_, ..])
                .Select(value => (Name: pair.Key, Value: (object?)value)))
            .ToArray();
        var empty = chosen is []
            ? EmptyState("No sites yet", "A crawl profiles each of its hosts, and 'seine survey' takes a list of sites.")
            : EmptyState("No site matches", "Take away one of the conditions above.");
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
            {list.Sites.Links(context)}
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
