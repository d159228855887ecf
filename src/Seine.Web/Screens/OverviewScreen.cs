using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Redis.Workers;
using Seine.Units;
using Seine.Web.Markup;
using Seine.Web.Requests;
using Seine.Web.Serving;
using static Seine.Web.Markup.Components;
using static Seine.Web.Markup.Forms;

namespace Seine.Web.Screens;

/// <param name="State">new, running, paused, finished, max_pages, max_time, interrupted or killed.</param>
/// <param name="Workers">Of a crawl on Redis.</param>
internal sealed record Overview(
    string State, Sample Now, CrawlStatus? Details, IReadOnlyDictionary<string, long> Errors, IReadOnlyList<HostEntry> TopHosts,
    IReadOnlyList<WorkerStatus>? Workers, IReadOnlyList<Sample> Samples);

/// <summary>How the crawl stands, whichever process runs it.</summary>
internal static class OverviewScreen
{
    private const int HostsShown = 8;

    public static void Map(IEndpointRouteBuilder app, string path) => app
        .MapGet(path, (RequestContext context) => new Reply<Overview>(Read(context), overview => Show(context, overview)))
        .WithSummary("How the crawl stands, and its last five minutes.");

    private static Overview Read(RequestContext context)
    {
        var snapshot = context.Server.Monitor.Latest;
        var status = snapshot.Status;
        var state = snapshot.IsPaused ? "paused" : snapshot.IsRunning ? "running"
            : status.LastRun is null ? "new" : status.LastRun.Ending is { } ending ? Word(ending) : "killed";
        var errors = status.Statuses.Where(code => code.Key >= 400).Select(code => KeyValuePair.Create($"{code.Key}", code.Value))
            .Concat(status.Failures).OrderByDescending(cause => cause.Value).ToDictionary();

        // The details name the hosts that are set aside, and one of those may be a member's watch.
        return new(
            state, snapshot.Now, context.IsAdmin ? status : null, errors, [.. context.Folder.Browse.Hosts().Take(HostsShown)],
            snapshot.Shared?.Workers, snapshot.Samples);
    }

    private static Screen Show(RequestContext context, Overview overview) => new("Overview", $"""
        {Live("state", State(context, overview))}
        {(context.IsAdmin ? CrawlScreens.StartForm(context) : null)}
        {Live("figures", overview is { State: "new", Workers: null } ? Welcome(context) : Figures(context, overview))}
        """);

    private static Html Welcome(RequestContext context) => $"""
        <section class="card">{EmptyState("Nothing has been crawled yet", context.IsAdmin
            ? "Paste an address above. Seine keeps to that part of the site and obeys robots.txt. You can stop it at any time."
            : "An administrator starts crawls. You can add watches and check documents for copies meanwhile.")}</section>
        """;

    private static Html State(RequestContext context, Overview overview)
    {
        var (jobs, snapshot) = (context.Server.Jobs, context.Server.Monitor.Latest);
        var (label, tone) = overview.State switch
        {
            "running" => (jobs.Activity ?? "running in another process", "good pulse"),
            "finished" when snapshot.Status.Warnings.Count > 0 => ("ended with gaps", "warn"),
            "finished" => ("finished", "good"),
            "new" => ("empty", ""),
            "max_pages" => ("reached its page limit", "warn"),
            "max_time" => ("reached its time limit", "warn"),
            "interrupted" => ("stopped", "warn"),
            var other => (other, "warn"),
        };
        var (isIdle, isNew) = (!snapshot.IsRunning, overview is { State: "new", Workers: null });
        Html buttons = $"""
            {If(snapshot.IsPaused, Button("Resume", "/crawl/resume", "primary"), If(!isIdle, Button("Pause", "/crawl/pause")))}
            {If(jobs.Activity is not null, Button("Stop", "/crawl/stop"))}
            {If(isIdle && overview.Now.Queued > 0, Button("Continue", "/crawl", "primary"))}
            {If(isIdle && !isNew && overview.Now.Queued == 0, Button("Check for changes", "/crawl/recrawl"))}
            {If(!isNew, $"""<a class="button" href="/crawl/exclusions">Exclusions</a>""")}
            """;
        var name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(context.Server.Options.Folder)));
        return $"""
            <header class="heading"><div><h1>{name} {Badge(label, tone)}</h1>
            <p>{With(snapshot.Status.LastRun, run => $"""
                {(isIdle ? "The last run" : "This run")} started {When(run.StartedAt)}:
                {Count(run.Requests, "request")} in {Durations.Rough(run.SavedAt - run.StartedAt)}.
                """)}</p></div><div class="row">{If(context.IsAdmin, buttons)}</div></header>
            {If(context.IsAdmin, With(jobs.Failure ?? context.Server.Monitor.Problem, text => Note(text, "bad")))}
            """;
    }

    private static Html Figures(RequestContext context, Overview overview)
    {
        var (now, status) = (overview.Now, context.Server.Monitor.Latest.Status);
        var hasMoved = overview.State is "running" or "paused" || overview.Samples.Any(one => one.Pages != now.Pages);
        string Rate(string amount) => hasMoved ? $"{amount}/s" : "";

        Html Tile(
            string name, string figure, string aside, string series, Func<Sample, double> of, Func<double, string> say) => $"""
            <section class="card tile"><h2>{name}</h2><p><b>{figure}</b> <span>{aside}</span></p>
            {If(hasMoved, Charts.Area(series, [.. overview.Samples.Select(of)], say))}</section>
            """;

        static string Whole(double number) => Of($"{number:N0}").ToString();

        var errors = overview.Errors.Select(cause =>
            new Share(Cause(cause.Key), cause.Value, Href("/pages", ("outcome", cause.Key)), "bad"));
        var skipped = status.Skipped.Select(cause => new Share(Cause(cause.Key), cause.Value, Tone: "plain"));
        return $"""
            <div class="tiles">
            {Tile("Pages", Whole(now.Pages), Rate($"{now.PagesPerSecond:#,0.#}"), "Rate", one => one.PagesPerSecond, Whole)}
            {Tile("Queue", Whole(now.Queued), Count(status.Hosts, "host"), "Waiting", one => one.Queued, Whole)}
            {Tile("Archive", Sizes.Rough(status.ArchiveBytes), Rate(Sizes.Rough(now.BytesPerSecond)), "Received",
                one => one.BytesPerSecond, Sizes.Rough)}
            {Tile("Duplicates", Whole(now.Duplicates), Percent((double)now.Duplicates / Math.Max(1, now.Pages)), "Found",
                one => one.Duplicates, Whole)}
            </div>
            {With(overview.Details, Warnings)}
            {With(overview.Workers, Workers)}
            <div class="columns"><div class="stack">
            {Card("Hosts", ListScreens.HostTable(context, overview.TopHosts), $"""
                <nav class="row" aria-label="Lists"><a href="/hosts">All hosts</a><a href="/pages">Pages</a>
                <a href="/changes">Changes</a></nav>
                """)}
            {With(overview.Details, details => SetAsideAndNotices(context, details))}</div><div class="stack">
            {Card("Errors by cause", If(status.Errors > 0, Charts.Shares(errors, status.Errors), Muted("No errors.")))}
            {Card("Not fetched", If(
                status.Skipped.Count > 0, Charts.Shares(skipped, status.Skipped.Values.Sum()), Muted("No URL was left out.")))}
            </div></div>
            """;
    }

    private static string Cause(string code) => int.TryParse(code, CultureInfo.InvariantCulture, out var status)
        ? $"{code} {ReasonPhrases.GetReasonPhrase(status)}"
        : code.Replace('_', ' ');

    private static Html Muted(string text) => $"""<p class="quiet">{text}</p>""";

    private static Html Warnings(CrawlStatus status) => If(status.Warnings.Count > 0, Card("May be missing", Table(
        status.Warnings, "Cause|#URLs|Example|What to do",
        warning =>
        [
            Badge(Cause(warning.Code), "warn"), Number(warning.Count),
            $"""<a href="{Href("/page/why", ("url", warning.Example))}">{warning.Example}</a>""", $"{warning.Advice}",
        ],
        Muted("Nothing."))));

    private static Html SetAsideAndNotices(RequestContext context, CrawlStatus status) => $"""
        {If(status.HostsSetAside.Count > 0 || status.Parked > 0, Card(
            "Set aside",
            Table(
                status.HostsSetAside, "Host|Why", host => [$"{host.Key}", $"{host.Value}"],
                Muted($"{Count(status.Parked, "URL")} used up all attempts.")),
            Button("Try again", "/crawl/requeue", "small")))}
        {If(context.Server.Jobs.Notices.Count > 0, Card("Notices", Each(context.Server.Jobs.Notices.Reverse(), Muted)))}
        """;

    private static Html Workers(IReadOnlyList<WorkerStatus> workers) => Card("Workers", Table(
        workers, "Worker|State|#Pages|#Pages/s|#Errors|#Duplicates|#Last heard",
        worker =>
        [
            $"{worker.Name}",
            Badge(Word(worker.State), worker.State switch { WorkerState.Running => "good", WorkerState.Lost => "bad", _ => "" }),
            Number(worker.Pages), Number((long)worker.PagesPerSecond), Number(worker.Errors), Number(worker.Duplicates),
            $"{Durations.Rough(worker.Silence)} ago",
        ],
        Muted("No worker has joined yet.")));
}
