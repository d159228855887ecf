using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Steering;
using Seine.Web.Markup;
using Seine.Web.Requests;
using Seine.Web.Serving;
using static Seine.Web.Markup.Components;
using static Seine.Web.Markup.Forms;

namespace Seine.Web.Screens;

/// <summary>Starting and steering the crawl.</summary>
internal static class CrawlScreens
{
    private const string ExclusionsPath = "/crawl/exclusions";

    public static void Map(IEndpointRouteBuilder app)
    {
        var crawl = app.MapGroup("").WithMetadata(new AdminOnly());
        crawl.MapPost("/crawl", StartAsync)
            .WithSummary("Starts or continues the crawl. If it is running, adds the URLs as seeds.");
        crawl.MapPost("/crawl/seeds", AddSeedsAsync).WithSummary("Adds seeds.");
        crawl.MapPost("/crawl/pause", PauseAsync).WithSummary("Starts no more requests.");
        crawl.MapPost("/crawl/resume", ResumeAsync).WithSummary("Lifts a pause.");
        crawl.MapPost("/crawl/requeue", RequeueAsync).WithSummary("Gives parked URLs and hosts a fresh start.");
        crawl.MapPost("/crawl/stop", StopAsync).WithSummary("Stops the crawl that this server runs.");
        crawl.MapPost("/crawl/recrawl", RecrawlAsync).WithSummary("Fetches every page again, and notes what changed.");
        crawl.MapPost(ExclusionsPath, ExcludeAsync).WithSummary("Keeps out the URLs that match a regular expression.");
        crawl.MapDelete(ExclusionsPath, RemoveExclusionAsync).WithSummary("Lifts an exclusion.");
        crawl.MapGet(ExclusionsPath, GetExclusionsAsync).WithSummary("The pause and the added exclusions.");
    }

    public static Html StartForm(RequestContext context)
    {
        var options = CrawlOptions.Remembered(context.Server.Options.Folder);
        string Current(string name) => SettingNamed(name).Read(options)[0];
        var scope = context.Server.Monitor.Latest.Status.LastRun is null ? "auto" : Current("scope");

        return $"""
            <section class="card">{Form("/crawl", $"""
                <div class="row wide">
                <input name="urls" aria-label="Addresses to crawl" placeholder="https://example.com/docs/" inputmode="url"
                  autocapitalize="off" spellcheck="false" required><button class="primary">Crawl</button></div>
                <details><summary>Options</summary><div class="fields">
                {Choice("Scope", "scope", scope, ["auto", "prefix", "host", "domain", "all"], "How far links are followed.")}
                {Field("Depth", "depth", Current("depth"), "The most links from a seed.")}
                {Field("Most pages", "max_pages", Current("max-pages"), "For the whole crawl.")}
                {Field("Delay", "delay", Current("delay"), "Between requests to a host, as 500ms.")}</div>
                <div class="row">{Checkbox("Read sitemaps", "sitemaps", options.Sitemaps)}
                {Checkbox("Fetch images and styles", "assets", options.Assets)}{Checkbox("Run scripts", "render", options.Render)}
                {If(context.Server.HasRegistry, Checkbox("Look for copies", "copies", options.Copies is not null))}</div>
                <small>A crawl that is running takes the addresses as seeds, and keeps its options.</small></details>
                """)}</section>
            """;
    }

    private static Setting SettingNamed(string name) => CrawlSettings.All.First(setting => setting.Name == name);

    private static string[] Split(string[]? urls) =>
        [.. (urls ?? []).SelectMany(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];

    /// <summary>What is left out stays as the folder remembers it. Values are written as on the command line.</summary>
    private static async Task<Reply<Done>> StartAsync(
        RequestContext context, [FromQuery] string[]? urls, string? scope, string? depth, string? maxPages, string? delay,
        bool? sitemaps, bool? assets, bool? render, bool? copies)
    {
        var server = context.Server;
        var isRunning = server.Monitor.Read().IsRunning && server.Jobs.Activity != JobRunner.CheckingWatches;
        if (isRunning || (server.Options.Sharing is not null && server.Monitor.Latest.Status.Membership is null))
        {
            return await AddSeedsAsync(context, urls);
        }

        var options = CrawlOptions.Remembered(server.Options.Folder) with { Seeds = Split(urls) };
        (string Name, IConvertible? Value)[] settings =
        [
            ("scope", scope), ("depth", depth), ("max-pages", maxPages), ("delay", delay),
            ("sitemaps", sitemaps), ("assets", assets), ("render", render),
            ("copies", copies switch { true => server.RegistryPath, false => "", null => null }),
        ];
        options = settings.Where(given => given.Value is not null).Aggregate(options, (so, given) =>
            SettingNamed(given.Name).Apply(so, [given.Value!.ToString(CultureInfo.InvariantCulture)]));
        if (options.Seeds is [] && server.Monitor.Latest.Status.LastRun is null)
        {
            throw new InputException("Give a URL or a domain to start from.");
        }

        await server.Jobs.StartAsync("crawling", options, Crawler.RunAsync);
        return Changed(context, "The crawl has started.");
    }

    private static async Task<Reply<Done>> RecrawlAsync(RequestContext context)
    {
        await context.Server.Jobs.StartAsync(
            "checking for changes", CrawlOptions.Remembered(context.Server.Options.Folder),
            (options, stop) => Recrawler.RunAsync(options, RecrawlMode.All, stop));
        return Changed(context, "Every page is being fetched again. What differs appears under Changes.");
    }

    private static async Task<Reply<Done>> StopAsync(RequestContext context) => await context.Server.Jobs.StopAsync()
        ? Changed(context, "Stopped.")
        : throw new HttpStatusException(409, "This server is running no crawl.");

    private static async Task<Reply<Done>> AddSeedsAsync(RequestContext context, [FromQuery] string[]? urls)
    {
        await using var crawl = await context.Server.Monitor.OpenControlAsync();
        var seeds = Split(urls) is [_, ..] given ? given : throw new InputException("Give a URL or a domain to add.");
        await crawl.AddSeedsAsync(seeds);
        return Changed(context, $"Added {Count(seeds.Length, "seed")}.");
    }

    private static Task<Reply<Done>> PauseAsync(RequestContext context) =>
        SteerAsync(context, "/", async crawl => await crawl.PauseAsync() ? "Paused." : "It was paused already.");

    private static Task<Reply<Done>> ResumeAsync(RequestContext context) =>
        SteerAsync(context, "/", async crawl => await crawl.ResumeAsync() ? "Resumed." : "It was not paused.");

    private static Task<Reply<Done>> RequeueAsync(RequestContext context) => SteerAsync(context, "/", async crawl =>
        $"{Count(await crawl.RequeueParkedAsync(), "parked URL")} and all hosts get a fresh start when the crawl runs.");

    private static Task<Reply<Done>> ExcludeAsync(RequestContext context, string pattern = "") => SteerAsync(
        context, ExclusionsPath, async crawl => await crawl.ExcludeAsync(pattern) ? "Excluded." : "That was excluded already.");

    private static Task<Reply<Done>> RemoveExclusionAsync(RequestContext context, string pattern = "") => SteerAsync(
        context, ExclusionsPath,
        async crawl => await crawl.RemoveExclusionAsync(pattern) ? "Lifted." : throw HttpStatusException.NotFound("exclusion"));

    private static async Task<Reply<SteeringState>> GetExclusionsAsync(RequestContext context)
    {
        await using var crawl = await context.Server.Monitor.OpenControlAsync();
        return new(await crawl.StateAsync(), ShowExclusions);
    }

    private static async Task<Reply<Done>> SteerAsync(RequestContext context, string next, Func<CrawlControl, Task<string>> steer)
    {
        await using var crawl = await context.Server.Monitor.OpenControlAsync();
        return Changed(context, await steer(crawl), next);
    }

    /// <summary>Reads the status again, so that the next screen shows the change.</summary>
    private static Reply<Done> Changed(RequestContext context, string message, string next = "/")
    {
        _ = context.Server.Monitor.Read();
        return Done.Then(next, message);
    }

    private static Screen ShowExclusions(SteeringState state) => new("Exclusions", $"""
        {Heading("Exclusions", "URLs that match are kept out, queued ones too. A running crawl obeys within a second.")}
        <section class="card">{Form("/crawl/exclusions", $"""
            <div class="row wide"><input name="pattern" aria-label="A regular expression" placeholder="/calendar/|\?sort="
              autocapitalize="off" spellcheck="false" required><button class="primary">Exclude</button></div>
            """)}</section>
        <section class="card">{Table(
            state.Exclusions, "Pattern|#",
            pattern =>
                [$"<code>{pattern}</code>", Button("Lift", Href("/crawl/exclusions/delete", ("pattern", pattern)), "small")],
            EmptyState("No exclusions", "A pattern is a regular expression, and is looked for anywhere in a URL."))}</section>
        """);
}
