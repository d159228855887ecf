using System.Diagnostics;
using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Testing;

namespace Seine.Bench.Scale;

internal sealed class CrawlScaleBenchmark : IBenchmark
{
    /// <summary>More than may be uncommitted, so a run that has asked for these has stored some and loaded every index.</summary>
    private const int FirstPages = 300;

    private readonly Checks checks = new();
    private readonly List<(string Job, double Cost)> costs = [];

    public string Name => "scale";

    public string Summary => "hosts|one-host [SMALL LARGE] [recrawl] Cost a page, memory and resuming at 100,000 and 1M pages";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var given = arguments.Where(word => word.All(char.IsAsciiDigit)).Select(int.Parse).ToArray();
        foreach (var pages in given is [] ? [100_000, 1_000_000] : given)
        {
            using var web = new TreeWeb(hosts: arguments.Contains("one-host") ? 1 : pages / 10);
            using var folder = new TempFolder();
            Report("crawl", pages, await Usage.OfAsync(folder, Crawl(web, "crawl", pages)));
            using (var crawl = CrawlFolder.Open(folder["crawl"]))
            {
                var status = crawl.Status();
                checks.That(status.Successes == pages, $"{status.Hosts:N0} hosts, and {status.Queued:N0} URLs still queued");
            }

            var (resumed, started) = (await StartAsync(web, folder, "crawl", pages), await StartAsync(web, folder, "empty", 0));
            checks.That(
                resumed.First <= 5 * started.First && resumed.UnderWay <= 5 * started.UnderWay,
                $"resumed: {resumed}; started empty: {started}");
            if (arguments.Contains("recrawl"))
            {
                var before = web.PagesServed;
                var usage = await Usage.OfAsync(folder, SeineProcess.ProgramPath, "recrawl", "crawl", "--all");
                checks.That(web.PagesServed - before == pages + FirstPages, "every page was asked for again, once");
                Report("recrawl", pages + FirstPages, usage);
            }
        }

        foreach (var job in costs.GroupBy(cost => cost.Job, cost => cost.Cost).Where(job => job.Count() > 1))
        {
            var ratio = job.Last() / job.First();
            checks.That(ratio <= 1.25, $"the larger {job.Key} costs {ratio:0.00} times as much a page");
        }

        return checks.AllHeld;
    }

    private static string[] Crawl(TreeWeb web, string output, int most) =>
        [SeineProcess.ProgramPath, "crawl", web.UrlOf(0), "-o", output, "--max-pages", $"{most}", .. TreeWeb.Flags];

    private static async Task<Start> StartAsync(TreeWeb web, TempFolder folder, string output, int stored)
    {
        var (before, clock) = (web.PagesServed, Stopwatch.StartNew());
        var run = Usage.OfAsync(folder, Crawl(web, output, stored + FirstPages));
        async Task<double> SecondsUntilAsync(int pages)
        {
            while (web.PagesServed < before + pages && !run.IsCompleted)
            {
                await Task.Delay(2);
            }

            return clock.Elapsed.TotalSeconds;
        }

        return new Start(await SecondsUntilAsync(1), await SecondsUntilAsync(FirstPages), (await run).WallSeconds);
    }

    private void Report(string job, int pages, Usage usage)
    {
        var cost = usage.CpuSeconds / pages * 1e6;
        costs.Add((job, cost));
        checks.That(
            usage.PeakMebibytes < 600,
            $"{job} of {pages:N0} pages: {cost:0} µs of CPU a page, {usage.PeakMebibytes:0} MiB, {usage.WallSeconds:0} s");
    }

    /// <param name="Ended">This includes settling the duplicate groups of the whole folder.</param>
    private sealed record Start(double First, double UnderWay, double Ended)
    {
        public override string ToString() =>
            $"first page at {First:0.00} s, {FirstPages} at {UnderWay:0.00} s, exit at {Ended:0.0} s";
    }
}
