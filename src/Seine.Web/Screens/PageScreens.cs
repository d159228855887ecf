using System.Text;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Diffs;
using Seine.Duplicates;
using Seine.Units;
using Seine.Urls;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

internal sealed record PageInput(string Url = "", int Skip = 0);

/// <param name="Head">The status line and the header lines.</param>
internal sealed record PageHead(IReadOnlyList<string> Head);

/// <summary>One page, a tab at a time.</summary>
internal static class PageScreens
{
    private const int MostShown = 200_000;

    private static readonly (string Name, string Path)[] TabList =
    [
        ("Text", ""), ("Headers", "/headers"), ("Links out", "/links"), ("Links in", "/inlinks"), ("Why", "/why"),
        ("Versions", "/versions"), ("Similar", "/similar"),
    ];

    public static void Map(RouteTable routes)
    {
        routes.Get<PageInput, Explanation>(
            "/page", "What became of a URL and why, with its page if it has one.", Explain, ShowText);
        routes.Get<PageInput, Explanation>("/page/why", "", Explain, PageHistory.ShowWhy).IsInApi = false;
        routes.Get<PageInput, PageHead>("/page/headers", "The headers that a page came with.", ReadHead, ShowHead);
        routes.Get<PageInput, Paged<PageLink>>("/page/links", "The links on a page.", ReadLinks, ShowLinks);
        routes.Get<PageInput, Paged<PageEntry>>(
            "/page/inlinks", "The pages that link to a URL.",
            (call, input) => Paged.Of(input.Skip, skip => call.Desk.Browse.LinksTo(Explain(call, input).Url, skip)), ShowInlinks);
        routes.Get<PageInput, Paged<SimilarPage>>("/page/similar", "The pages nearest to a page.", ReadSimilar, ShowSimilar);
        routes.Download<PageInput>(
            "/page/source", "A page's body, as plain text.", "text/plain; charset=utf-8",
            (call, input, body) => body.Write(call.Desk.Crawl.Body(Require(call, input.Url)).Span));
    }

    /// <summary>Every look at a URL starts here. To a member, a page that only others watch was never seen.</summary>
    public static Explanation Explain(Call call, string url)
    {
        var explained = call.Desk.Crawl.Explain(url);
        return !call.IsAdmin && (explained.Fate == UrlFate.NotSeen || !call.MaySee(explained.Url))
            ? new Explanation(SeedUrl.Read(url).Url.Href, UrlFate.NotSeen, new("not_seen", "no page of the crawl links to it"))
            : explained.Page is { DuplicateOf: { } winner } page && !call.MaySee(winner)
                ? explained with { Page = page with { DuplicateOf = null, Similarity = null } }
                : explained;
    }

    public static Page Require(Call call, string url) => Explain(call, url).Page ?? throw Refusal.NoSuch("page in this crawl");

    public static Screen Frame(Call call, string url, string tab, Html body, Explanation? known = null)
    {
        var explained = known ?? Explain(call, url);
        var (page, title) = (explained.Page, explained.Page?.Title is [_, ..] own ? own : explained.Url);
        return new(title, $"""
            <header class="heading"><div><h1 dir="auto">{title}</h1>
            <p>{(page?.Status is { } status ? Outcome($"{status}") : Code(Word(explained.Fate), "warn"))}
            <a class="url" href="{explained.Url}" rel="noreferrer noopener" target="_blank">{explained.Url} ↗</a></p></div>
            <a class="button" href="{Href("/watches/new", ("url", explained.Url))}">Watch</a></header>
            {Tabs("This page", tab, TabList.Select(one => (one.Name, PageHref(explained.Url, one.Path))))}{body}
            """);
    }

    private static Explanation Explain(Call call, PageInput input) => Explain(call, input.Url);

    private static Screen ShowText(Call call, PageInput input, Explanation explained) => explained.Page is not { } page
        ? PageHistory.ShowWhy(call, input, explained)
        : Frame(
            call, input.Url, "Text", $"""
            <div class="columns"><section class="card">{If(
                page.Text.Length == 0, Nothing("No text", page.Error?.Detail ?? "This page has no main text."),
                $"""<div class="prose" dir="auto">{WordDiff.Head(page.Text, MostShown)}</div>""")}
            {If(page.Text.Length > MostShown, Note("The text is cut here. The API gives all of it."))}</section>
            {Card("About", About(page), If(page.Length > 0, $"""<a href="{PageHref(page.Url, "/source")}">Source</a>"""))}</div>
            """,
            explained);

    private static Html About(Page page) => Facts(
    [
        ("Fetched", When(page.FetchedAt)), ("Type", Of($"{page.ContentType}")), ("Size", Of($"{Sizes.Rough(page.Length)}")),
        ("Depth", Of($"{page.Depth}")), ("Language", Of($"{page.Language}")), ("Published", When(page.Published)),
        ("Description", Of($"{page.Description}")), ("Redirects to", With(page.RedirectTo, UrlLink)),
        ("Canonical", With(page.Canonical, UrlLink)), ("Found on", With(page.Referrer, UrlLink)),
        ("Repeats", With(page.DuplicateOf, winner => $"{UrlLink(winner)} {DuplicateScreens.CompareLink(winner, page.Url)}")),
        .. page.Fields?.Select(field => (field.Key, Each(field.Value, value => $"<div>{value}</div>"))) ?? [],
    ]);

    private static PageHead ReadHead(Call call, PageInput input) => new(Explain(call, input).Page is { } page
        ? Encoding.UTF8.GetString(call.Desk.Crawl.Head(page).Span).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
        : []);

    private static Screen ShowHead(Call call, PageInput input, PageHead head) => Frame(
        call, input.Url, "Headers", head.Head is [var status, ..]
            ? Card(status, Facts(
            [
                .. head.Head.Skip(1).Select(line => line.Split(':', 2)).Select(part => (part[0], Of($"<code>{part[^1]}</code>"))),
            ]))
            : $"""<section class="card">{Nothing("No headers", "Nothing has answered at this address.")}</section>""");

    private static Paged<PageLink> ReadLinks(Call call, PageInput input) =>
        Paged.Of(input.Skip, skip => Explain(call, input).Page is { } page ? call.Desk.Crawl.Links(page).Skip(skip) : []);

    private static Screen ShowLinks(Call call, PageInput input, Paged<PageLink> links) => Frame(call, input.Url, "Links out", $"""
        <section class="card">{Table(
            links.Items, "Leads to|Kind",
            link => [UrlLink(link.Target), $"{Badge(link.Kind)} {If(link.NoFollow, Badge("nofollow", "warn"))}"],
            Nothing("No links", "This page leads nowhere."))}</section>{links.Links(call)}
        """);

    private static Screen ShowInlinks(Call call, PageInput input, Paged<PageEntry> pages) => Frame(
        call, input.Url, "Links in", $"""
        <section class="card">{ListScreens.PageTable(pages.Items, Nothing("No links", "No page of the crawl links here."))}
        {ListScreens.Lag(call)}</section>{pages.Links(call)}
        """);

    private static Paged<SimilarPage> ReadSimilar(Call call, PageInput input) => Paged
        .Of(0, _ => Explain(call, input).Page is { SimHash: not null } page
            ? call.Station.Keeper.Similar(similar => similar.ToUrl(page.Url))
            : [])
        .Where(page => call.MaySee(page.Url));

    private static Screen ShowSimilar(Call call, PageInput input, Paged<SimilarPage> pages) => Frame(
        call, input.Url, "Similar", $"""
        <section class="card">{Table(
            pages.Items, "Page|#Same subject|#Same wording|#",
            page =>
            [
                PageLink(page.Url, page.Title), $"{Percent(page.Similarity)}", $"{Percent(page.Jaccard)}",
                DuplicateScreens.CompareLink(input.Url, page.Url),
            ],
            Nothing("No similar pages", "No other page has words in common with this one."))}</section>
        """);
}
