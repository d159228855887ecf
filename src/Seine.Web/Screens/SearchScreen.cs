using Seine.Search;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Screens;

/// <param name="Highlights">Where in the snippet the words stand, as pairs of a start and an end in UTF-16 units.</param>
internal sealed record Hit(string Url, string? Title, string Snippet, IReadOnlyList<int[]> Highlights, double Score);

internal static class SearchScreen
{
    private const int HitsShown = 10;

    public static void Map(IEndpointRouteBuilder app) =>
        app.MapGet("/search", Search).WithSummary("Searches the text of the pages.");

    /// <param name="q">Words, "phrases", -unwanted, prefix*, a OR b and site:HOST.</param>
    private static Reply<Paged<Hit>> Search(RequestContext context, string q = "", int skip = 0) => new(
        Paged.Of(skip, from => context.Folder.Search.Search(q, take: HitsShown + 1, skip: from).Select(HitOf), HitsShown)
            .Where(hit => context.MaySee(hit.Url)),
        hits => Show(context, q, hits));

    private static Hit HitOf(SearchHit hit) => new(
        hit.Url, hit.Title, hit.Snippet, [.. hit.Highlights.Select(range => new[] { range.Start.Value, range.End.Value })],
        hit.Score);

    private static Screen Show(RequestContext context, string typed, Paged<Hit> hits)
    {
        var query = typed.Trim();
        var isUrl = Uri.TryCreate(query, UriKind.Absolute, out var url) && url.Scheme is "http" or "https";
        var empty = query.Length == 0
            ? EmptyState(
                "Search every page's text", "Use \"a phrase\", -unwanted, prefix*, this OR that and site:host, or paste a URL.")
            : EmptyState("No page matches", "Try fewer or other words. Pages that ask not to be indexed are left out.");
        return new(query.Length == 0 ? "Search" : query, $"""
            {Heading("Search", "One hit stands for each group of duplicates.")}
            <form action="/search" role="search" class="row wide"><input type="search" name="q" value="{typed}"
              aria-label="Words to search for" placeholder="Words, a &quot;phrase&quot; or a URL"{If(query is "", $" autofocus")}>
            <button class="primary">Search</button></form>
            {If(isUrl, $"""<p class="note">What became of this address: {UrlLink(query)}</p>""")}
            <section class="card">{If(hits.Items.Count == 0, empty, $"""
                <ol class="hits">{Each(hits.Items, hit => $"""
                    <li>{PageLink(hit.Url, hit.Title)}<p dir="auto">{Highlighted(hit)}</p></li>
                    """)}</ol>
                """)}{ListScreens.IndexLag(context)}</section>{hits.Links(context, HitsShown)}
            """);
    }

    private static Html Highlighted(Hit hit)
    {
        var at = 0;
        var marked = Each(hit.Highlights, range =>
            $"{hit.Snippet[at..range[0]]}<mark>{hit.Snippet[range[0]..(at = range[1])]}</mark>");
        return $"{marked}{hit.Snippet[at..]}";
    }
}
