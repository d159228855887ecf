using Seine.Browsing;
using Seine.Catalog;
using Seine.Freshness;
using Seine.Units;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

internal sealed record PagesInput(string? Host = null, string? Outcome = null, int Skip = 0);

/// <summary>The long lists behind the overview.</summary>
internal static class ListScreens
{
    public static void Map(RouteTable routes)
    {
        routes.Get<ListInput, Paged<HostEntry>>(
            "/hosts", "The hosts, those with the most pages first.",
            (call, input) => Paged.Of(input.Skip, skip => call.Desk.Browse.Hosts(skip)),
            (call, _, hosts) => Frame(call, "Hosts", "Those with the most pages first.", HostTable(call, hosts.Items), hosts));
        routes.Get<PagesInput, Paged<PageEntry>>(
            "/pages", "The pages, by host and by status or cause of failure.",
            (call, input) => Paged.Of(input.Skip, skip => call.Desk.Browse.Pages(input.Host, input.Outcome, skip)), ShowPages);
        routes.Get<ListInput, Paged<PageVersion>>(
            "/changes", "The changes, newest first.",
            (call, input) => Paged
                .Of(input.Skip, skip => call.Desk.Crawl.ListChanges(new() { Since = DateTimeOffset.MinValue }).Skip(skip))
                .Where(change => call.MaySee(change.Url)),
            ShowChanges);
    }

    /// <summary>Says so where a list rests on an index that has not reached the end of the catalog.</summary>
    public static Html Lag(Call call) =>
        (call.Station.Keeper.Reached, call.Desk.LastVisit) is var (reached, last) && reached < last
            ? Of($"<small>The index is catching up with the crawl: {Percent((double)reached / last)} so far.</small>")
            : Html.Empty;

    public static Html HostTable(Call call, IReadOnlyList<HostEntry> hosts) => $"""
        {Table(
            hosts, "Host|#Pages|#Errors|#Size",
            host => [HostLink(host.Host), Number(host.Pages), Number(host.Errors), $"{Sizes.Rough(host.Bytes)}"],
            Nothing("No hosts yet", "They appear as their pages are stored."))}{Lag(call)}
        """;

    public static Html PageTable(IReadOnlyList<PageEntry> pages, Html empty) => Table(
        pages, "Page|Outcome|Fetched",
        page =>
        [
            PageLink(page.Url, page.Title),
            $"{Outcome(page.Outcome)} {If(page.Similarity is not null, Badge("duplicate", "warn"))}", When(page.FetchedAt),
        ],
        empty);

    public static Html HostLink(string host) => $"""<a href="{Href("/pages", ("host", host))}">{host}</a>""";

    public static Html ChangeBadge(ChangeKind change) =>
        Badge(Word(change), change switch { ChangeKind.New => "good", ChangeKind.Gone => "bad", _ => "warn" });

    private static Screen ShowPages(Call call, PagesInput input, Paged<PageEntry> pages) => Frame(
        call, "Pages",
        $"The last found first{(input.Host is null ? "" : $", on {input.Host}")}"
        + $"{(input.Outcome is null ? "" : $", with the outcome {input.Outcome}")}.",
        $"{PageTable(pages.Items, Nothing("No pages", "They appear here as the crawl stores them."))}{Lag(call)}", pages);

    private static Screen ShowChanges(Call call, ListInput input, Paged<PageVersion> changes) => Frame(
        call, "Changes", "What recrawls and watches found to be new, updated or gone.",
        Table(
            changes.Items, "Page|Change|When|#",
            change =>
            [
                PageLink(change.Url, change.Title), ChangeBadge(change.Change), When(change.At),
                $"""<a class="button small" href="{Href("/page/versions", ("url", change.Url), ("to", change.Id))}">Diff</a>""",
            ],
            Nothing("No changes yet", "Choose Check for changes on the overview, or add a watch.")),
        changes);

    private static Screen Frame<T>(Call call, string name, string lead, Html table, Paged<T> list) => new(name, $"""
        {Heading(name, lead)}{Tabs("Lists", name, ("Hosts", "/hosts"), ("Pages", "/pages"), ("Changes", "/changes"))}
        <section class="card">{table}</section>{list.Links(call)}
        """);
}
