using Seine.Browsing;
using Seine.Catalog;
using Seine.Freshness;
using Seine.Units;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Screens;

/// <summary>The long lists behind the overview.</summary>
internal static class ListScreens
{
    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/hosts", GetHosts).WithSummary("The hosts, those with the most pages first.");
        app.MapGet("/pages", GetPages).WithSummary("The pages, by host and by status or cause of failure.");
        app.MapGet("/changes", GetChanges).WithSummary("The changes, newest first.");
    }

    /// <summary>Says so where a list rests on an index that has not reached the end of the catalog.</summary>
    public static Html IndexLag(RequestContext context) =>
        (context.Server.Indexer.LastIndexedVisit, context.Folder.LastVisit) is var (reached, last) && reached < last
            ? Of($"<small>The index is catching up with the crawl: {Percent((double)reached / last)} so far.</small>")
            : Html.Empty;

    public static Html HostTable(RequestContext context, IReadOnlyList<HostEntry> hosts) => $"""
        {Table(
            hosts, "Host|#Pages|#Errors|#Size",
            host => [HostLink(host.Host), Number(host.Pages), Number(host.Errors), $"{Sizes.Rough(host.Bytes)}"],
            EmptyState("No hosts yet", "They appear as their pages are stored."))}{IndexLag(context)}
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

    private static Reply<Paged<HostEntry>> GetHosts(RequestContext context, int skip = 0) => new(
        Paged.Of(skip, from => context.Folder.Browse.Hosts(from)),
        hosts => Frame(context, "Hosts", "Those with the most pages first.", HostTable(context, hosts.Items), hosts));

    private static Reply<Paged<PageEntry>> GetPages(RequestContext context, string? host, string? outcome, int skip = 0) => new(
        Paged.Of(skip, from => context.Folder.Browse.Pages(host, outcome, from)),
        pages => Frame(
            context, "Pages",
            $"The last found first{(host is null ? "" : $", on {host}")}"
            + $"{(outcome is null ? "" : $", with the outcome {outcome}")}.",
            $"{PageTable(pages.Items, EmptyState("No pages", "They appear here as the crawl stores them."))}{IndexLag(context)}",
            pages));

    private static Reply<Paged<PageVersion>> GetChanges(RequestContext context, int skip = 0) => new(
        Paged.Of(skip, from => context.Folder.Crawl.ListChanges(new() { Since = DateTimeOffset.MinValue }).Skip(from))
            .Where(change => context.MaySee(change.Url)),
        changes => ShowChanges(context, changes));

    private static Screen ShowChanges(RequestContext context, Paged<PageVersion> changes) => Frame(
        context, "Changes", "What recrawls and watches found to be new, updated or gone.",
        Table(
            changes.Items, "Page|Change|When|#",
            change =>
            [
                PageLink(change.Url, change.Title), ChangeBadge(change.Change), When(change.At),
                $"""<a class="button small" href="{Href("/page/versions", ("url", change.Url), ("to", change.Id))}">Diff</a>""",
            ],
            EmptyState("No changes yet", "Choose Check for changes on the overview, or add a watch.")),
        changes);

    private static Screen Frame<T>(RequestContext context, string name, string subtitle, Html table, Paged<T> list) =>
        new(name, $"""
        {Heading(name, subtitle)}{Tabs("Lists", name, ("Hosts", "/hosts"), ("Pages", "/pages"), ("Changes", "/changes"))}
        <section class="card">{table}</section>{list.Links(context)}
        """);
}
