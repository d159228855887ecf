using Seine.Catalog;
using Seine.Freshness;
using Seine.Units;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Screens;

/// <param name="From">The id of the older version. By default, the one before the newer.</param>
/// <param name="To">That of the newer. By default, the last.</param>
internal sealed record VersionsInput(string Url = "", long? From = null, long? To = null, int Skip = 0);

/// <param name="Versions">The newest first.</param>
internal sealed record Versioned(Paged<PageVersion> Versions, PageDiff? Diff);

/// <summary>How a page came to be fetched, and how it has changed since.</summary>
internal static class PageHistoryScreens
{
    private const int AttemptsShown = 20;

    public static void Map(IEndpointRouteBuilder app) =>
        app.MapGet("/page/versions", GetVersions).WithSummary("A page's versions, and the words that differ.");

    public static void MapUiOnly(IEndpointRouteBuilder app) => app.MapGet(
        "/page/why", (RequestContext context, string url = "") => ShowWhy(context, url, PageScreens.Explain(context, url)));

    public static Screen ShowWhy(RequestContext context, string url, Explanation explained) => PageScreens.Frame(
        context, url, "Why", $"""
        <div class="columns">{Card("The way here", $"""
            <p>{Code(explained.Reason.Code)} {explained.Reason.Detail}</p>
            {If(explained.Depth is not null, $"""
                <ol class="trail">{Each(explained.Path, step => $"<li>{UrlLink(step)}</li>")}
                <li><b class="url">{explained.Url}</b></li></ol>
                """)}
            {With(explained.Score, score => Facts(
                ("Score", Of($"{score.Value:0.###}")), ("Links in", Of($"{score.Inlinks:N0}"))))}
            """)}
        {Card("Attempts", Table(
            [.. explained.Attempts.Reverse().Take(AttemptsShown)], "When|Outcome|#Took",
            attempt =>
            [
                When(attempt.At), $"{Outcome(attempt.Error?.Code ?? $"{attempt.Status}")} {attempt.Error?.Detail}",
                $"{Durations.Rough(attempt.Elapsed)}",
            ],
            EmptyState("Never tried", "No request was made for this address.")))}</div>
        """,
        explained);

    private static Reply<Versioned> GetVersions(RequestContext context, [AsParameters] VersionsInput input)
    {
        var versions = PageScreens.Explain(context, input.Url).Page is { } page ? context.Folder.Crawl.Versions(page.Url) : [];
        var versioned = new Versioned(
            Paged.Of(input.Skip, skip => versions.Reverse().Skip(skip)),
            versions is [] ? null : context.Folder.Crawl.Diff(versions[0].Url, input.From, input.To));
        return new(versioned, _ => Show(context, input, versioned));
    }

    private static Screen Show(RequestContext context, VersionsInput input, Versioned versioned) => PageScreens.Frame(
        context, input.Url, "Versions", versioned.Diff is not { } diff
            ? $"""<section class="card">{EmptyState("No versions", "This address has never answered with a page.")}</section>"""
            : Of($"""
                <div class="columns">{Card("What changed", diff.From is null
                    ? EmptyState(
                        "The first version", "When a recrawl or a watch finds it changed, the words that differ show here.")
                    : Of($"""
                        <p class="quiet">From {When(diff.From.At)} to {When(diff.To.At)}</p>
                        {Facts([.. diff.Fields.Select(field => (field.Key, Diff(field.Value)))])}{Diff(diff.Text)}
                        """))}
                {Card("Versions", $"""
                    <ul class="list">{Each(versioned.Versions.Items, version => $"""
                        <li><a href="{Href("/page/versions", ("url", version.Url), ("to", version.Id))}"
                          {If(version.Id == diff.To.Id, $"aria-current=\"true\"")}>{When(version.At)}</a>
                        {ListScreens.ChangeBadge(version.Change)}</li>
                        """)}</ul>{versioned.Versions.Links(context)}
                    """)}</div>
                """));
}
