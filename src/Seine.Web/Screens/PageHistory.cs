using Seine.Catalog;
using Seine.Freshness;
using Seine.Units;
using Seine.Web.Routing;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

/// <param name="From">The id of the older version. By default, the one before the newer.</param>
/// <param name="To">That of the newer. By default, the last.</param>
internal sealed record VersionsInput(string Url = "", long? From = null, long? To = null, int Skip = 0);

/// <param name="Versions">The newest first.</param>
internal sealed record Versioned(Paged<PageVersion> Versions, PageDiff? Diff);

/// <summary>How a page came to be fetched, and how it has changed since.</summary>
internal static class PageHistory
{
    private const int AttemptsShown = 20;

    public static void Map(RouteTable routes) =>
        routes.Get<VersionsInput, Versioned>("/page/versions", "A page's versions, and the words that differ.", Read, Show);

    public static Screen ShowWhy(Call call, PageInput input, Explanation explained) => PageScreens.Frame(
        call, input.Url, "Why", $"""
        <div class="columns">{Card("The way here", $"""
            <p>{Code(explained.Reason.Code)} {explained.Reason.Detail}</p>
            {If(explained.Depth is not null, $"""
                <ol class="trail">{Each(explained.Path, url => $"<li>{UrlLink(url)}</li>")}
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
            Nothing("Never tried", "No request was made for this address.")))}</div>
        """,
        explained);

    private static Versioned Read(Call call, VersionsInput input)
    {
        var versions = PageScreens.Explain(call, input.Url).Page is { } page ? call.Desk.Crawl.Versions(page.Url) : [];
        return new(
            Paged.Of(input.Skip, skip => versions.Reverse().Skip(skip)),
            versions is [] ? null : call.Desk.Crawl.Diff(versions[0].Url, input.From, input.To));
    }

    private static Screen Show(Call call, VersionsInput input, Versioned versioned) => PageScreens.Frame(
        call, input.Url, "Versions", versioned.Diff is not { } diff
            ? $"""<section class="card">{Nothing("No versions", "This address has never answered with a page.")}</section>"""
            : Of($"""
                <div class="columns">{Card("What changed", diff.From is null
                    ? Nothing("The first version", "When a recrawl or a watch finds it changed, the words that differ show here.")
                    : Of($"""
                        <p class="quiet">From {When(diff.From.At)} to {When(diff.To.At)}</p>
                        {Facts([.. diff.Fields.Select(field => (field.Key, Diff(field.Value)))])}{Diff(diff.Text)}
                        """))}
                {Card("Versions", $"""
                    <ul class="list">{Each(versioned.Versions.Items, version => $"""
                        <li><a href="{Href("/page/versions", ("url", version.Url), ("to", version.Id))}"
                          {If(version.Id == diff.To.Id, $"aria-current=\"true\"")}>{When(version.At)}</a>
                        {ListScreens.ChangeBadge(version.Change)}</li>
                        """)}</ul>{versioned.Versions.Links(call)}
                    """)}</div>
                """));
}
