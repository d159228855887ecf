using Seine.Browsing;
using Seine.Diffs;
using Seine.Duplicates;
using Seine.Web.Markup;
using Seine.Web.Requests;
using Seine.Web.Serving;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Screens;

/// <param name="Text">What is removed is in A alone, and what is added in B alone.</param>
internal sealed record Comparison(string A, string B, string? TitleA, string? TitleB, IReadOnlyList<DiffPart> Text);

internal sealed record MirrorList(Paged<Mirror> Mirrors, bool IsReady);

internal static class DuplicateScreens
{
    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/duplicates", GetGroups).WithSummary("The groups of duplicates, the largest first.");
        app.MapGet("/duplicates/group", GetGroup).WithSummary("The duplicates of a group's winner.");
        app.MapGet("/mirrors", GetMirrorsAsync).WithSummary("The hosts that repeat another.");
        app.MapGet("/compare", Compare).WithSummary("The words in which two pages differ.");
    }

    public static Html CompareLink(string a, string b) =>
        $"""<a class="button small" href="{Href("/compare", ("a", a), ("b", b))}">Compare</a>""";

    private static Screen Frame(string tab, string subtitle, Html body) => new(tab == "Groups" ? "Duplicates" : tab, $"""
        {Heading("Duplicates", subtitle)}{Tabs("Duplicates", tab, ("Groups", "/duplicates"), ("Mirrors", "/mirrors"))}{body}
        """);

    private static Reply<Paged<PageGroup>> GetGroups(RequestContext context, int skip = 0) => new(
        Paged.Of(skip, from => context.Folder.Crawl.DuplicateGroups(from)).Where(group => context.MaySee(group.Winner)),
        groups => ShowGroups(context, groups));

    private static Screen ShowGroups(RequestContext context, Paged<PageGroup> groups) => Frame(
        "Groups", "Pages with the same or nearly the same text. Each group has one winner, which stands for the rest.", $"""
        <section class="card">{Table(
            groups.Items, "Winner|#Duplicates",
            group =>
            [
                $"""<a class="url" href="{Href("/duplicates/group", ("url", group.Winner))}">{group.Winner}</a>""",
                Number(group.Duplicates),
            ],
            EmptyState("No duplicates", "Pages are grouped as they are crawled."))}</section>{groups.Links(context)}
        """);

    private static Reply<Paged<PageEntry>> GetGroup(RequestContext context, string url = "", int skip = 0) => new(
        Paged.Of(skip, from => context.Folder.Browse.Group(PageScreens.Require(context, url).Url, from))
            .Where(page => context.MaySee(page.Url)),
        pages => ShowGroup(context, url, pages));

    private static Screen ShowGroup(RequestContext context, string url, Paged<PageEntry> pages) => Frame(
        "Groups", "One group: its winner, and the pages that repeat it.", $"""
        {Card("Winner", $"<div>{PageLink(url, PageScreens.Require(context, url).Title)}</div>")}
        <section class="card">{Table(
            pages.Items, "Duplicate|#Similarity|#",
            page => [PageLink(page.Url, page.Title), $"{Percent(page.Similarity ?? 1)}", CompareLink(url, page.Url)],
            EmptyState("No duplicates", "No page repeats this one."))}</section>{pages.Links(context)}
        """);

    private static async Task<Reply<MirrorList>> GetMirrorsAsync(RequestContext context, int skip = 0)
    {
        var mirrors = await context.ReportAsync("mirrors", ReportCache.BrowserTimeout, (crawl, stop) => crawl.Mirrors(stop));
        var visible = Paged.Of(skip, from => mirrors?.Skip(from) ?? [])
            .Where(mirror => mirror.Examples.All(pair => context.MaySee(pair.Url) && context.MaySee(pair.Original)));
        return new(new(visible, IsReady: mirrors is not null), list => ShowMirrors(context, list));
    }

    private static Screen ShowMirrors(RequestContext context, MirrorList list) => Frame(
        "Mirrors", "Hosts that repeat most of another host's pages.", Live("mirrors", $"""
        <section class="card">{Table(
            list.Mirrors.Items, "Host|#Repeats|#Shared pages|#Identical|#",
            mirror =>
            [
                $"{ListScreens.HostLink(mirror.Host)} {If(mirror.IsAlias, Badge("same server"))}",
                $"{ListScreens.HostLink(mirror.Original)} {If(mirror.IsSkipped, Badge("its mirror is skipped", "warn"))}",
                $"{mirror.Shared:N0} of {mirror.Pages:N0}", Number(mirror.Identical),
                Each(mirror.Examples.Take(1), pair => CompareLink(pair.Original, pair.Url)),
            ],
            list.IsReady
                ? EmptyState("No mirrors", "No host repeats another.")
                : EmptyState("Comparing the hosts…", "This takes a pass over every page. The list appears here by itself."))}
        </section>{list.Mirrors.Links(context)}
        """));

    private static Reply<Comparison> Compare(RequestContext context, string a = "", string b = "")
    {
        var (left, right) = (PageScreens.Require(context, a), PageScreens.Require(context, b));
        return new(new(left.Url, right.Url, left.Title, right.Title, WordDiff.Of(left.Text, right.Text)), ShowComparison);
    }

    private static Screen ShowComparison(Comparison pair)
    {
        Html Side(string url, string? title, DiffKind others) => $"""
            <section class="card"><div>{PageLink(url, title)}</div>{Diff(pair.Text.Where(part => part.Kind != others))}</section>
            """;

        var isSame = pair.Text.All(part => part.Kind == DiffKind.Same);
        return new("Side by side", $"""
            {Heading("Side by side", isSame ? "These two pages have the very same text." : "The words that differ are marked.")}
            <div class="pair">{Side(pair.A, pair.TitleA, DiffKind.Added)}{Side(pair.B, pair.TitleB, DiffKind.Removed)}</div>
            """);
    }
}
