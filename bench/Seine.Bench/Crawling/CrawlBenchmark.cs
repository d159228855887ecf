using System.Globalization;
using Seine.Testing;

namespace Seine.Bench.Crawling;

internal sealed class CrawlBenchmark : IBenchmark
{
    /// <summary>As fast as the server answers, on as many connections as wget2 gets.</summary>
    public static string[] FullSpeed(string url, string folder) =>
        ["crawl", url, "-o", folder, "--delay", "0", "--per-host", "16"];

    public string Name => "crawl";

    public string Summary => "[ROUNDS] Pages per CPU-second and peak memory on the OpenJDK site, beside wget and wget2";

    public async Task<bool> RunAsync(string[] arguments)
    {
        await Command.OutputAsync(Command.Need, "wget", "wget2");
        using var nginx = await Nginx.ServeAsync(Site.OpenJdk);
        string[][] commands =
        [
            [SeineProcess.ProgramPath, .. FullSpeed(nginx.Url, "crawl")],
            [.. "wget -q -r -l inf -np --no-proxy -e robots=off --follow-tags=a -A html --delete-after".Split(' '),
                "--warc-file=crawl", "--warc-tempdir=.", nginx.Url],
            [.. "wget2 -q -r -l 0 -np --no-proxy --no-robots --no-ocsp --no-hsts --max-threads=16 --delete-after".Split(' '),
                "--ignore-tags=img,link,script,object", nginx.Url],
        ];

        // The programs take turns, so that a busy spell falls on all of them.
        List<Run> runs = [];
        var rounds = int.Parse(arguments.FirstOrDefault("3"), CultureInfo.InvariantCulture);
        foreach (var command in Enumerable.Repeat(commands, rounds).SelectMany(round => round))
        {
            using var folder = new TempFolder();
            var usage = await Usage.OfAsync(folder, command);
            var pages = (await nginx.TakeLastHitsAsync()).Where(IsHtml).DistinctBy(hit => hit.Path).Count();
            runs.Add(new Run(command[0], pages, usage));
        }

        var medians = runs.GroupBy(run => run.Program).Select(own => own.OrderBy(run => run.Rate).ElementAt(rounds / 2)).ToList();
        var (seine, wget, wget2) = (medians[0], medians[1], medians[2]);
        Console.WriteLine($"The median of {rounds}. wget writes WARC, wget2 nothing; Seine does its whole job.");
        Console.WriteLine(
            $"{"",-18} {"pages",7} {"CPU s",7} {"wall s",7} {"pages/CPU-s",12} {"peak MiB",9} {"Seine's ratio",14}");
        foreach (var run in medians)
        {
            Console.WriteLine(
                $"{await VersionAsync(run.Program),-18} {run.Pages,7:N0} {run.Usage.CpuSeconds,7:F2} " +
                $"{run.Usage.WallSeconds,7:F2} {run.Rate,12:N0} {run.Usage.PeakMebibytes,9:F0} {seine.Rate / run.Rate,14:F2}");
        }

        var checks = new Checks();
        var peak = runs.Where(run => run.Program == seine.Program).Max(run => run.Usage.PeakMebibytes);
        checks.That(seine.Pages == wget.Pages, "Seine fetched as many pages as wget");
        checks.That(seine.Rate >= 4 * wget.Rate, "at least 4 times wget's pages per CPU-second");
        checks.That(seine.Rate >= 0.6 * wget2.Rate, "at least 0.6 times wget2's");
        checks.That(peak < 250, $"under 250 MiB in every round (at most {peak:F0})");
        return checks.AllHeld;
    }

    private static bool IsHtml(Hit hit) => hit.Status == 200 && hit.Path.EndsWith(".html", StringComparison.Ordinal);

    private static async Task<string> VersionAsync(string program)
    {
        var words = (await Command.OutputAsync(program, "--version")).Split(' ', '\n', '+');
        return $"{Path.GetFileNameWithoutExtension(program)} {words.First(word => word is [>= '0' and <= '9', ..])}";
    }

    private sealed record Run(string Program, int Pages, Usage Usage)
    {
        public double Rate => Pages / Usage.CpuSeconds;
    }
}
