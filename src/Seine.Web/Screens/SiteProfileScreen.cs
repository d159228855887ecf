using Seine.Profiles;
using Seine.Units;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Screens;

internal static class SiteProfileScreen
{
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapGet("/sites/profile", GetSite).WithSummary("One site, with the evidence for each technology.");

    private static Reply<Site> GetSite(RequestContext context, string name = "") =>
        context.Folder.Crawl.FindSite(name) is { } site && context.MaySee(site.Url)
            ? new(site, Show)
            : throw HttpStatusException.NotFound("site");

    private static Screen Show(Site site) => new(site.Name, $"""
        {Heading(site.Name, site.Title ?? site.Detail ?? "")}
        <div class="columns">{Card("Runs on", Table(
            site.Technologies, "Technology|Kind|Evidence",
            one =>
            [
                $"""<a href="{Href("/sites", ("technology", one.Name))}">{one.Name}</a> {one.Version}""", $"{one.Category}",
                Each(one.Evidence, line => $"<div><code>{line}</code></div>"),
            ],
            EmptyState("Nothing was recognised", "Its front page gave no product away.")))}
        {Card("About", Facts(
            ("Front page", UrlLink(site.Url)), ("Outcome", Of($"{site.Outcome}")), ("Asked", When(site.SurveyedAt)),
            ("Server", Of($"{site.ServerHeader}")), ("Address", Of($"{site.Ip}")), ("Country", Of($"{site.Country}")),
            ("Provider", Of($"{site.Provider}")),
            ("Industry", Of($"{site.Industry}{(site.IndustryIsGuessed ? " (a guess)" : "")}")),
            ("Answered in", Of($"{(site.ResponseTime is { } time ? Durations.Rough(time) : "")}")),
            ("Modules", Each(site.Modules, module => $"{Badge(module.Name)} "))))}</div>
        """);
}
