using System.Globalization;
using System.Text;
using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Profiles;
using Seine.Testing;

namespace Seine.Bench.Survey;

internal sealed class SurveyBenchmark : IBenchmark
{
    private const int Addresses = 16;

    private static readonly (string Cms, string Head)[] Systems =
    [
        ("WordPress", "<meta name=generator content='WordPress 6.4.2'><script src=/wp-content/plugins/forms/f.js></script>"),
        ("Drupal", "<script src=/misc/drupal.js></script><link rel=stylesheet href=/sites/all/modules/views/v.css>"),
        ("Joomla", "<script src=/media/system/js/core.js></script>"),
        ("", "<script src=/js/jquery-3.7.1.min.js></script>"),
    ];

    private static readonly string[] Servers = ["nginx/1.22.1", "Apache/2.4.57 (Debian)", "Microsoft-IIS/10.0"];

    private static readonly string Menu = string.Concat(
        Enumerable.Range(0, 40)
            .Select(i => $"<li class='menu-item menu-item-{i}'><a href='/section/{i}/'>Section {i}</a></li>\n"));

    private static readonly string Script = string.Concat(
        Enumerable.Range(0, 80).Select(i => $"function f{i}(a){{return document.getElementById('n{i}').value+a}}\n"));

    public string Name => "survey";

    public string Summary => "The CPU time and memory of a survey of 200,000 simulated sites, or of as many as are given";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var count = arguments is [var given, ..] ? int.Parse(given, CultureInfo.InvariantCulture) : 200_000;
        using var folder = new TempFolder();
        var robots = Reply.Text("User-agent: *\nDisallow: /admin/\n");
        using var web = new SimulatedWeb(Addresses) { KeepsLog = false };
        web.Add("/robots.txt", robots)
            .Add("/", request => FrontPage(int.Parse(request.Host.Split('.', '-')[1], CultureInfo.InvariantCulture)));
        await File.WriteAllLinesAsync(folder["top.csv"], Enumerable.Range(1, count).Select(
            n => $"{n},{web.Url($"{(uint)n * 2654435761:x8}-{n}.ip{(n % Addresses) + 1}.test")}"));

        var usage = await Usage.OfAsync(folder, [
            SeineProcess.ProgramPath, "survey", "--seeds", "top.csv", "-o", "web", "--delay", "0",
            .. web.Resolve.SelectMany(rule => new[] { "--resolve", rule }),
        ]);

        using var crawl = CrawlFolder.Open(folder["web"]);
        var found = crawl.CountSites(new() { Outcome = "ok" }, [SiteFacet.Cms]).By[SiteFacet.Cms];
        var checks = new Checks();
        Console.WriteLine(
            $"{count:N0} sites with pages of {FrontPage(1).Body.Length:N0} bytes: {web.RequestCount:N0} requests on "
            + $"{web.Connections:N0} connections, {usage.CpuSeconds:N1} CPU-seconds, {usage.WallSeconds:N0} s");
        checks.That(
            found.ToDictionary(cms => cms.Value ?? "", cms => (int)cms.Sites).ToHashSet()
                .SetEquals(Enumerable.Range(1, count).CountBy(n => Systems[n % Systems.Length].Cms)),
            "every site is profiled, and the counts by CMS are right");
        checks.That(count / usage.CpuSeconds >= 1_000, $"{count / usage.CpuSeconds:N0} sites per CPU-second");
        checks.That(usage.PeakMebibytes < 500, $"{usage.PeakMebibytes:N0} MiB at the peak");
        return checks.AllHeld;
    }

    private static Reply FrontPage(int n) => Reply.Bytes(
        Encoding.UTF8.GetBytes(
            $"<!doctype html><html lang=en><title>Site {n}</title>{Systems[n % Systems.Length].Head}<script>{Script}</script>"
            + $"<nav><ul>{Menu}</ul></nav><main><h1>Site {n}</h1><p>{Prose.Of(n, 300)}</p></main>"),
        "text/html; charset=utf-8").With("Server", Servers[n % Servers.Length]);
}
