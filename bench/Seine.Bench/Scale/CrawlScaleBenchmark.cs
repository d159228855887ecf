using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Scale;

internal sealed class CrawlScaleBenchmark : IBenchmark
{
    public string Name => "scale";

    public string Summary => "hosts|one-host [SMALL LARGE] [recrawl] Cost a page, memory and resuming at 100,000 and at 1M pages";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var sizes = arguments.Where(word => word.All(char.IsAsciiDigit)).Select(int.Parse).ToArray() is [_, _] given
            ? given
            : [100_000, 1_000_000];
        var checks = new Checks();
        List<(string Job, double Cost)> costs = [];
        foreach (var pages in sizes)
        {
            using var web = new TreeWeb(hosts: arguments.Contains("one-host") ? 1 : pages / 10);
            using var folder = new TempFolder();
            Task<Usage> CrawlAsync(string output, int most) => Usage.OfAsync(
                folder, [SeineProcess.ProgramPath, "crawl", web.UrlOf(0), "-o", output, "--max-pages", $"{most}",
                    .. TreeWeb.Flags]);
            void Report(string job, Usage usage)
            {
                costs.Add((job, usage.CpuSeconds / pages * 1e6));
                checks.That(
                    usage.PeakMebibytes < 600,
                    $"{job} of {pages:N0} pages: {costs[^1].Cost:0} µs of CPU a page, {usage.PeakMebibytes:0} MiB, {usage.WallSeconds:0} s");
            }

            Report("crawl", await CrawlAsync("crawl", pages));
            Console.WriteLine((await SeineProcess.RunAsync("status", folder["crawl"])).Succeeded().Output);
            var (resumed, started) = (await CrawlAsync("crawl", pages), await CrawlAsync("empty", 1));
            checks.That(
                resumed.WallSeconds <= 5 * started.WallSeconds,
                $"resuming takes {resumed.WallSeconds / started.WallSeconds:0.0} times as long as starting an empty crawl");
            if (arguments.Contains("recrawl"))
            {
                Report("recrawl", await Usage.OfAsync(folder, SeineProcess.ProgramPath, "recrawl", "crawl", "--all"));
            }
        }

        foreach (var job in costs.GroupBy(cost => cost.Job, cost => cost.Cost))
        {
            checks.That(job.Last() <= 1.25 * job.First(),
                $"the larger {job.Key} costs {job.Last() / job.First():0.00} times as much a page");
        }

        return checks.AllHeld;
    }
}
