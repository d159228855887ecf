using System.Text;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Diffs;
using Seine.Duplicates;
using Seine.Units;
using Seine.Urls;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Screens;

internal sealed record PageInput(string Url = "", int Skip = 0);

/// <param name="Head">The status line and the header lines.</param>
internal sealed record PageHead(IReadOnlyList<string> Head);

/// <summary>One page, a tab at a time.</summary>
internal static class PageScreens
{
    private const int MostShown = 200_000;
    private const string PlainText = "text/plain; charset=utf-8";

    private static readonly (string Name, string Path)[] TabList =
    [
        ("Text", ""), ("Headers", "/headers"), ("Links out", "/links"), ("Links in", "/inlinks"), ("Why", "/why"),
        ("Versions", "/versions"), ("Similar", "/similar"),
    ];

    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/page", GetPage).WithSummary("What became of a URL and why, with its page if it has one.");
        app.MapGet("/page/headers", GetHead).WithSummary("The headers that a page came with.");
        app.MapGet("/page/links", GetLinks).WithSummary("The links on a page.");
        app.MapGet("/page/inlinks", GetInlinks).WithSummary("The pages that link to a URL.");
        app.MapGet("/page/similar", GetSimilar).WithSummary("The pages nearest to a page.");
        app.MapGet("/page/source", GetSource).Produces<Stream>(200, PlainText).WithSummary("A page's body, as plain text.");
    }

    /// <summary>Every look at a URL starts here. To a member, a page that only others watch was never seen.</summary>
    public static Explanation Explain(RequestContext context, string url)
    {
        var explained = context.Folder.Crawl.Explain(url);
        return !context.IsAdmin && (explained.Fate == UrlFate.NotSeen || !context.MaySee(explained.Url))
            ? new Explanation(SeedUrl.Read(url).Url.Href, UrlFate.NotSeen, new("not_seen", "no page of the crawl links to it"))
            : explained.Page is { DuplicateOf: { } winner } page && !context.MaySee(winner)
                ? explained with { Page = page with { DuplicateOf = null, Similarity = null } }
                : explained;
    }

    public static Page Require(RequestContext context, string url) =>
        Explain(context, url).Page ?? throw HttpStatusException.NotFound("page in this crawl");

    public static Screen Frame(RequestContext context, string url, string tab, Html body, Explanation? known = null)
    {
        var explained = known ?? Explain(context, url);
        var (page, title) = (explained.Page, explained.Page?.Title is [_, ..] own ? own : explained.Url);
        return new(title, $"""
            <header class="heading"><div><h1 dir="auto">{title}</h1>
            <p>{(page?.Status is { } status ? Outcome($"{status}") : Code(Word(explained.Fate), "warn"))}
            <a class="url" href="{explained.Url}" rel="noreferrer noopener" target="_blank">{explained.Url} ↗</a></p></div>
            <a class="button" href="{Href("/watches/new", ("url", explained.Url))}">Watch</a></header>
            {Tabs("This page", tab, TabList.Select(one => (one.Name, PageHref(explained.Url, one.Path))))}{body}
            """);
    }

    private static Reply<Explanation> GetPage(RequestContext context, [AsParameters] PageInput input) =>
        new(Explain(context, input.Url), explained => ShowText(context, input.Url, explained));

    private static Download GetSource(RequestContext context, [AsParameters] PageInput input) =>
        new(PlainText, body => body.Write(context.Folder.Crawl.Body(Require(context, input.Url)).Span));

    private static Screen ShowText(RequestContext context, string url, Explanation explained) => explained.Page is not { } page
        ? PageHistoryScreens.ShowWhy(context, url, explained)
        : Frame(
            context, url, "Text", $"""
            {If(page.Problem is not null, Note($"This is not the page as it should be: {page.Error?.Detail}.", "bad"))}
            <div class="columns"><section class="card">{If(
                page.Text.Length == 0, EmptyState("No text", page.Error?.Detail ?? "This page has no main text."),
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

    private static Reply<PageHead> GetHead(RequestContext context, [AsParameters] PageInput input)
    {
        var text = Explain(context, input.Url).Page is { } page
            ? Encoding.UTF8.GetString(context.Folder.Crawl.Head(page).Span)
            : "";
        return new(new(text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)), head => ShowHead(context, input, head));
    }

    private static Screen ShowHead(RequestContext context, PageInput input, PageHead head) => Frame(
        context, input.Url, "Headers", head.Head is [var status, ..]
            ? Card(status, Facts(
            [
                .. head.Head.Skip(1).Select(line => line.Split(':', 2)).Select(part => (part[0], Of($"<code>{part[^1]}</code>"))),
            ]))
            : $"""<section class="card">{EmptyState("No headers", "Nothing has answered at this address.")}</section>""");

    private static Reply<Paged<PageLink>> GetLinks(RequestContext context, [AsParameters] PageInput input) => new(
        Paged.Of(input.Skip, skip =>
            Explain(context, input.Url).Page is { } page ? context.Folder.Crawl.Links(page).Skip(skip) : []),
        links => Frame(context, input.Url, "Links out", $"""
        <section class="card">{Table(
            links.Items, "Leads to|Kind",
            link => [UrlLink(link.Target), $"{Badge(link.Kind)} {If(link.NoFollow, Badge("nofollow", "warn"))}"],
            EmptyState("No links", "This page leads nowhere."))}</section>{links.Links(context)}
        """));

    private static Reply<Paged<PageEntry>> GetInlinks(RequestContext context, [AsParameters] PageInput input) => new(
        Paged.Of(input.Skip, skip => context.Folder.Browse.LinksTo(Explain(context, input.Url).Url, skip)),
        pages => Frame(context, input.Url, "Links in", $"""
        <section class="card">{ListScreens.PageTable(pages.Items, EmptyState("No links", "No page of the crawl links here."))}
        {ListScreens.IndexLag(context)}</section>{pages.Links(context)}
        """));

    private static Reply<Paged<SimilarPage>> GetSimilar(RequestContext context, [AsParameters] PageInput input) => new(
        Paged.Of(0, _ => Explain(context, input.Url).Page is { SimHash: not null } page
            ? context.Server.Indexer.Similar(similar => similar.ToUrl(page.Url))
            : []).Where(page => context.MaySee(page.Url)),
        pages => Frame(context, input.Url, "Similar", $"""
        <section class="card">{Table(
            pages.Items, "Page|#Same subject|#Same wording|#",
            page =>
            [
                PageLink(page.Url, page.Title), $"{Percent(page.Similarity)}", $"{Percent(page.Jaccard)}",
                DuplicateScreens.CompareLink(input.Url, page.Url),
            ],
            EmptyState("No similar pages", "No other page has words in common with this one."))}</section>
        """));
}
