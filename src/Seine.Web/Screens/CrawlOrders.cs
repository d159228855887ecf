using System.Globalization;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Steering;
using Seine.Web.Markup;
using Seine.Web.Routing;
using Seine.Web.Serving;
using static Seine.Web.Markup.Forms;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

/// <summary>What is left out stays as the folder remembers it. Values are written as on the command line.</summary>
internal sealed record CrawlInput(
    string[]? Urls = null, string? Scope = null, string? Depth = null, string? MaxPages = null, string? Delay = null,
    bool? Sitemaps = null, bool? Assets = null, bool? Render = null, bool? Copies = null);

internal sealed record SeedsInput(string[]? Urls = null);

internal sealed record ExclusionInput(string Pattern = "");

/// <summary>Starting and steering the crawl.</summary>
internal static class CrawlOrders
{
    public static void Map(RouteTable routes)
    {
        void Order<T>(string method, string path, string summary, Func<Call, T, Task<string>> give, string then = "/") =>
            routes.AddAwaited<T, Done>(
                method, "/crawl" + path, summary,
                async (call, input) =>
                {
                    var done = new Done(await give(call, input));
                    _ = call.Station.Pulse.Read();
                    return done;
                },
                (_, _, done) => Screen.GoTo(then, done.Message)).Access = Access.Admin;

        Order<CrawlInput>("POST", "", "Starts or continues the crawl. If it is running, adds the URLs as seeds.", StartAsync);
        Order<SeedsInput>("POST", "/seeds", "Adds seeds.", (call, input) => AddSeedsAsync(call, input.Urls));
        Order<NoInput>("POST", "/pause", "Starts no more requests.", (call, _) => SteerAsync(call, async crawl =>
            await crawl.PauseAsync() ? "Paused." : "It was paused already."));
        Order<NoInput>("POST", "/resume", "Lifts a pause.", (call, _) => SteerAsync(call, async crawl =>
            await crawl.ResumeAsync() ? "Resumed." : "It was not paused."));
        Order<NoInput>(
            "POST", "/requeue", "Gives parked URLs and hosts a fresh start.",
            (call, _) => SteerAsync(call, async crawl =>
                $"{Count(await crawl.RequeueParkedAsync(), "parked URL")} and all hosts get a fresh start when the crawl runs."));
        Order<NoInput>("POST", "/stop", "Stops the crawl that this server runs.", async (call, _) =>
            await call.Station.Runner.StopAsync() ? "Stopped." : throw new Refusal(409, "This server is running no crawl."));
        Order<NoInput>("POST", "/recrawl", "Fetches every page again, and notes what changed.", RecrawlAsync);
        Order<ExclusionInput>(
            "POST", "/exclusions", "Keeps out the URLs that match a regular expression.",
            (call, input) => SteerAsync(call, async crawl =>
                await crawl.ExcludeAsync(input.Pattern) ? "Excluded." : "That was excluded already."),
            "/crawl/exclusions");
        Order<ExclusionInput>(
            "DELETE", "/exclusions", "Lifts an exclusion.",
            (call, input) => SteerAsync(call, async crawl =>
                await crawl.RemoveExclusionAsync(input.Pattern) ? "Lifted." : throw Refusal.NoSuch("exclusion")),
            "/crawl/exclusions");
        routes.AddAwaited<NoInput, SteeringState>(
            "GET", "/crawl/exclusions", "The pause and the added exclusions.",
            (call, _) => SteerAsync(call, crawl => crawl.StateAsync()), ShowExclusions).Access = Access.Admin;
    }

    public static Html StartForm(Call call)
    {
        var options = CrawlOptions.Remembered(call.Station.Options.Folder);
        string Current(string name) => SettingNamed(name).Read(options)[0];

        return $"""
            <section class="card">{Form("/crawl", $"""
                <div class="row wide">
                <input name="urls" aria-label="Addresses to crawl" placeholder="https://example.com/docs/" inputmode="url"
                  autocapitalize="off" spellcheck="false" required><button class="primary">Crawl</button></div>
                <details><summary>Options</summary><div class="fields">
                {Choice("Scope", "scope", Current("scope"), ["prefix", "host", "domain", "all"], "How far links are followed.")}
                {Field("Depth", "depth", Current("depth"), "The most links from a seed.")}
                {Field("Most pages", "max_pages", Current("max-pages"), "For the whole crawl.")}
                {Field("Delay", "delay", Current("delay"), "Between requests to a host, as 500ms.")}</div>
                <div class="row">{Tick("Read sitemaps", "sitemaps", options.Sitemaps)}
                {Tick("Fetch images and styles", "assets", options.Assets)}{Tick("Run scripts", "render", options.Render)}
                {If(call.Station.HasRegistry, Tick("Look for copies", "copies", options.Copies is not null))}</div>
                <small>A crawl that is running takes the addresses as seeds, and keeps its options.</small></details>
                """)}</section>
            """;
    }

    private static Setting SettingNamed(string name) => CrawlSettings.All.First(setting => setting.Name == name);

    private static string[] Split(string[]? urls) =>
        [.. (urls ?? []).SelectMany(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];

    private static async Task<string> StartAsync(Call call, CrawlInput input)
    {
        var station = call.Station;
        var isRunning = station.Pulse.Read().IsRunning && station.Runner.Activity != Runner.Checking;
        if (isRunning || (station.Options.Sharing is not null && station.Pulse.Latest.Status.Team is null))
        {
            return await AddSeedsAsync(call, input.Urls);
        }

        var options = CrawlOptions.Remembered(station.Options.Folder) with { Seeds = Split(input.Urls) };
        (string Name, IConvertible? Value)[] settings =
        [
            ("scope", input.Scope), ("depth", input.Depth), ("max-pages", input.MaxPages), ("delay", input.Delay),
            ("sitemaps", input.Sitemaps), ("assets", input.Assets), ("render", input.Render),
            ("copies", input.Copies switch { true => station.RegistryPath, false => "", null => null }),
        ];
        options = settings.Where(given => given.Value is not null).Aggregate(options, (so, given) =>
            SettingNamed(given.Name).Apply(so, [given.Value!.ToString(CultureInfo.InvariantCulture)]));
        if (options.Seeds is [] && station.Pulse.Latest.Status.LastRun is null)
        {
            throw new InputException("Give a URL or a domain to start from.");
        }

        await station.Runner.StartAsync("crawling", options, Crawler.RunAsync);
        return "The crawl has started.";
    }

    private static async Task<string> RecrawlAsync(Call call, NoInput input)
    {
        await call.Station.Runner.StartAsync(
            "checking for changes", CrawlOptions.Remembered(call.Station.Options.Folder),
            (options, stop) => Recrawler.RunAsync(options, RecrawlMode.All, stop));
        return "Every page is being fetched again. What differs appears under Changes.";
    }

    private static Task<string> AddSeedsAsync(Call call, string[]? urls) => SteerAsync(call, async crawl =>
    {
        var seeds = Split(urls) is [_, ..] given ? given : throw new InputException("Give a URL or a domain to add.");
        await crawl.AddSeedsAsync(seeds);
        return $"Added {Count(seeds.Length, "seed")}.";
    });

    private static async Task<T> SteerAsync<T>(Call call, Func<CrawlControl, Task<T>> order)
    {
        await using var crawl = await call.Station.Pulse.OpenControlAsync();
        return await order(crawl);
    }

    private static Screen ShowExclusions(Call call, NoInput input, SteeringState state) => new("Exclusions", $"""
        {Heading("Exclusions", "URLs that match are kept out, queued ones too. A running crawl obeys within a second.")}
        <section class="card">{Form("/crawl/exclusions", $"""
            <div class="row wide"><input name="pattern" aria-label="A regular expression" placeholder="/calendar/|\?sort="
              autocapitalize="off" spellcheck="false" required><button class="primary">Exclude</button></div>
            """)}</section>
        <section class="card">{Table(
            state.Exclusions, "Pattern|#",
            pattern =>
                [$"<code>{pattern}</code>", Button("Lift", Href("/crawl/exclusions/delete", ("pattern", pattern)), "small")],
            Nothing("No exclusions", "A pattern is a regular expression, and is looked for anywhere in a URL."))}</section>
        """);
}
