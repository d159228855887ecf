using Seine.Browsing;
using Seine.Diffs;
using Seine.Duplicates;
using Seine.Web.Markup;
using Seine.Web.Routing;
using Seine.Web.Serving;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

internal sealed record CompareInput(string A = "", string B = "");

/// <param name="Text">What is removed is in A alone, and what is added in B alone.</param>
internal sealed record Comparison(string A, string B, string? TitleA, string? TitleB, IReadOnlyList<DiffPart> Text);

internal sealed record MirrorList(Paged<Mirror> Mirrors, bool IsReady);

internal static class DuplicateScreens
{
    public static void Map(RouteTable routes)
    {
        routes.Get<ListInput, Paged<PageGroup>>(
            "/duplicates", "The groups of duplicates, the largest first.",
            (call, input) => Paged.Of(input.Skip, skip => call.Desk.Crawl.DuplicateGroups(skip))
                .Where(group => call.MaySee(group.Winner)),
            ShowGroups);
        routes.Get<PageInput, Paged<PageEntry>>(
            "/duplicates/group", "The duplicates of a group's winner.",
            (call, input) => Paged.Of(input.Skip, skip => call.Desk.Browse.Group(PageScreens.Require(call, input.Url).Url, skip))
                .Where(page => call.MaySee(page.Url)),
            ShowGroup);
        routes.AddAwaited<ListInput, MirrorList>(
            "GET", "/mirrors", "The hosts that repeat another.", ReadMirrorsAsync, ShowMirrors);
        routes.Get<CompareInput, Comparison>("/compare", "The words in which two pages differ.", Compare, ShowComparison);
    }

    public static Html CompareLink(string a, string b) =>
        $"""<a class="button small" href="{Href("/compare", ("a", a), ("b", b))}">Compare</a>""";

    private static Screen Frame(string tab, string lead, Html body) => new(tab == "Groups" ? "Duplicates" : tab, $"""
        {Heading("Duplicates", lead)}{Tabs("Duplicates", tab, ("Groups", "/duplicates"), ("Mirrors", "/mirrors"))}{body}
        """);

    private static Screen ShowGroups(Call call, ListInput input, Paged<PageGroup> groups) => Frame(
        "Groups", "Pages with the same or nearly the same text. Each group has one winner, which stands for the rest.", $"""
        <section class="card">{Table(
            groups.Items, "Winner|#Duplicates",
            group =>
            [
                $"""<a class="url" href="{Href("/duplicates/group", ("url", group.Winner))}">{group.Winner}</a>""",
                Number(group.Duplicates),
            ],
            Nothing("No duplicates", "Pages are grouped as they are crawled."))}</section>{groups.Links(call)}
        """);

    private static Screen ShowGroup(Call call, PageInput input, Paged<PageEntry> pages) => Frame(
        "Groups", "One group: its winner, and the pages that repeat it.", $"""
        {Card("Winner", $"<div>{PageLink(input.Url, PageScreens.Require(call, input.Url).Title)}</div>")}
        <section class="card">{Table(
            pages.Items, "Duplicate|#Similarity|#",
            page => [PageLink(page.Url, page.Title), $"{Percent(page.Similarity ?? 1)}", CompareLink(input.Url, page.Url)],
            Nothing("No duplicates", "No page repeats this one."))}</section>{pages.Links(call)}
        """);

    private static async Task<MirrorList> ReadMirrorsAsync(Call call, ListInput input)
    {
        var mirrors = await call.ReportAsync("mirrors", Reports.Patience, (crawl, stop) => crawl.Mirrors(stop));
        return new(
            Paged.Of(input.Skip, skip => mirrors?.Skip(skip) ?? [])
                .Where(mirror => mirror.Examples.All(pair => call.MaySee(pair.Url) && call.MaySee(pair.Original))),
            IsReady: mirrors is not null);
    }

    private static Screen ShowMirrors(Call call, ListInput input, MirrorList list) => Frame(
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
                ? Nothing("No mirrors", "No host repeats another.")
                : Nothing("Comparing the hosts…", "This takes a pass over every page. The list appears here by itself."))}
        </section>{list.Mirrors.Links(call)}
        """));

    private static Comparison Compare(Call call, CompareInput input)
    {
        var (a, b) = (PageScreens.Require(call, input.A), PageScreens.Require(call, input.B));
        return new(a.Url, b.Url, a.Title, b.Title, WordDiff.Of(a.Text, b.Text));
    }

    private static Screen ShowComparison(Call call, CompareInput input, Comparison pair)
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
