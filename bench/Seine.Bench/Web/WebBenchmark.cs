using System.Globalization;
using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Web;

internal sealed class WebBenchmark : IBenchmark
{
    private const int Small = 10_000;
    private const int Large = 1_000_000;
    private const int Rounds = 21;
    private const int PagesCrawled = 20_000;

    // Each round asks for another page or word, so no answer comes from a cache of its own making.
    private static readonly (string Name, Func<int, string> Path)[] Screens =
    [
        ("overview", _ => "/"), ("hosts", _ => "/hosts"), ("pages", _ => "/pages"), ("changes", _ => "/changes"),
        ("pages of a host", i => $"/pages?host=h{i}.test"), ("errors by cause", _ => "/pages?outcome=404"),
        ("search, a word on 20 pages", i => $"/search?q=rare{i + 1}"),
        ("search, a word on 1% of pages", i => $"/search?q=topic{i}"), ("search, a word on every page", _ => "/search?q=every"),
        ("page", i => Tab("", i)), ("links out", i => Tab("/links", i)), ("why", i => Tab("/why", i)),
        ("links in, from every page", _ => Tab("/inlinks", 0)), ("versions", i => Tab("/versions", i)),
        ("similar", i => Tab("/similar", i)), ("groups", _ => "/duplicates"), ("mirrors", _ => "/mirrors"),
        ("a group", i => $"/duplicates/group?url={FilledFolder.Url((i * 100) + 9)}"),
        ("side by side", i => $"/compare?a={FilledFolder.Url(i + 1)}&b={FilledFolder.Url(i + 2)}"),
        ("sites", _ => "/sites"), ("sites, a new filter", i => $"/sites?server=nginx&inlinks=0-{i}"),
        ("watches", _ => "/watches"), ("inbox", _ => "/inbox"), ("copies", _ => "/copies/originals"),
    ];

    public string Name => "web";

    public string Summary => "[screens [DIR]|crawl] Each screen on 1M pages beside 10,000, and a crawl alone and browsed";

    public async Task<bool> RunAsync(string[] arguments)
    {
        using var scratch = new TempFolder();
        var checks = new Checks();
        var parent = arguments is [_, var kept] ? kept : scratch.Path;
        await (arguments is ["crawl"] ? Task.CompletedTask : ScreensAsync(checks, parent));
        await (arguments is ["screens", ..] ? Task.CompletedTask : CrawlAsync(checks, scratch));
        return checks.AllHeld;
    }

    private static string Tab(string tab, int round) => $"/page{tab}?url={FilledFolder.Url((round * 100) + 1)}";

    private static double Median(IEnumerable<double> values) => values.Order().ToList() is var all ? all[all.Count / 2] : 0;

    private static Served Serve(string parent, int pages)
    {
        var folder = Path.Combine(parent, pages.ToString(CultureInfo.InvariantCulture));
        if (!Directory.Exists(folder))
        {
            FilledFolder.Make(folder, pages);
        }

        return new Served(folder);
    }

    private static async Task ScreensAsync(Checks checks, string parent)
    {
        using Served small = Serve(parent, Small), large = Serve(parent, Large);
        await Task.WhenAll(small.CatchUpAsync(), large.CatchUpAsync());
        await Task.WhenAll(small.GetAsync(Tab("/similar", Rounds)), large.GetAsync(Tab("/similar", Rounds)));
        Console.WriteLine($"{"Median of " + Rounds + ", in ms",-32} {Small,10:N0} {Large,10:N0}  ratio");
        List<string> slow = [];
        foreach (var (name, path) in Screens)
        {
            List<(double Small, double Large)> times = [];
            for (var round = 0; round < Rounds; round++)
            {
                times.Add((await small.MillisecondsAsync(path(round)), await large.MillisecondsAsync(path(round))));
            }

            var (few, many) = (Median(times.Select(time => time.Small)), Median(times.Select(time => time.Large)));
            Console.WriteLine($"{name,-32} {few,10:0.0} {many,10:0.0} {many / few,6:0.0}");
            slow.AddRange(many > 3 * few ? [name] : []);
        }

        checks.None(slow, "no screen is more than 3 times slower");
    }

    private static async Task CrawlAsync(Checks checks, TempFolder scratch)
    {
        using var web = new SimulatedWeb { KeepsLog = false };
        web.Fallback = request => int.TryParse("0" + request.Path[1..], CultureInfo.InvariantCulture, out var page)
            ? Prose.Page(Prose.Of(page, 600), Enumerable.Range(1, 10).Select(link => $"/{(page * 10L + link) % PagesCrawled}"))
            : Reply.NotFound;
        var seed = $"http://127.0.0.1:{web.Port}/";
        Task<Usage> CrawlInto(string folder) =>
            Usage.OfAsync(scratch, [SeineProcess.ProgramPath, .. CrawlBenchmark.FullSpeed(seed, scratch[folder])]);

        List<double> slowdowns = [];
        for (var round = 0; round < 3; round++)
        {
            var alone = await CrawlInto($"alone{round}");
            using var served = new Served(scratch[$"browsed{round}"]);
            string[] paths = ["/search?q=w1f", "/pages", "/duplicates", $"/page?url={seed}", "/sites"];
            await Task.WhenAll(paths.Append("/").Select(served.GetAsync));
            var (before, crawl, seen) = (served.CpuSeconds, CrawlInto($"browsed{round}"), 0);

            // An open overview, and another screen each second.
            for (; await Task.WhenAny(crawl, Task.Delay(1_000)) != crawl; seen++)
            {
                await Task.WhenAll(served.GetAsync("/"), served.GetAsync(paths[seen % paths.Length]));
            }

            var browsed = await crawl;
            slowdowns.Add((browsed.WallSeconds / alone.WallSeconds) - 1);
            Console.WriteLine(
                $"alone {alone.WallSeconds:0.0} s ({alone.CpuSeconds:0.0} s of CPU), browsed {browsed.WallSeconds:0.0} s "
                + $"({browsed.CpuSeconds:0.0} s of CPU); server {served.CpuSeconds - before:0.0} s of CPU, {2 * seen} screens");
        }

        checks.That(Median(slowdowns) < 0.1, $"browsing slows the crawl by under a tenth: {Median(slowdowns):P0} at the median");
    }
}
