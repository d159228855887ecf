using Seine.Profiles;
using Seine.Units;
using Seine.Web.Routing;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

internal sealed record SiteInput(string Name = "");

internal static class SiteProfileScreen
{
    public static void Map(RouteTable routes) =>
        routes.Get<SiteInput, Site>("/sites/profile", "One site, with the evidence for each technology.", Read, Show);

    private static Site Read(Call call, SiteInput input) =>
        call.Desk.Crawl.FindSite(input.Name) is { } site && call.MaySee(site.Url) ? site : throw Refusal.NoSuch("site");

    private static Screen Show(Call call, SiteInput input, Site site) => new(site.Name, $"""
        {Heading(site.Name, site.Title ?? site.Detail ?? "")}
        <div class="columns">{Card("Runs on", Table(
            site.Technologies, "Technology|Kind|Evidence",
            one =>
            [
                $"""<a href="{Href("/sites", ("technology", one.Name))}">{one.Name}</a> {one.Version}""", $"{one.Category}",
                Each(one.Evidence, line => $"<div><code>{line}</code></div>"),
            ],
            Nothing("Nothing was recognised", "Its front page gave no product away.")))}
        {Card("About", Facts(
            ("Front page", UrlLink(site.Url)), ("Outcome", Of($"{site.Outcome}")), ("Asked", When(site.SurveyedAt)),
            ("Server", Of($"{site.ServerHeader}")), ("Address", Of($"{site.Ip}")), ("Country", Of($"{site.Country}")),
            ("Provider", Of($"{site.Provider}")),
            ("Industry", Of($"{site.Industry}{(site.IndustryIsGuessed ? " (a guess)" : "")}")),
            ("Answered in", Of($"{(site.ResponseTime is { } time ? Durations.Rough(time) : "")}")),
            ("Modules", Each(site.Modules, module => $"{Badge(module.Name)} "))))}</div>
        """);
}
