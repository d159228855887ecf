using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Duplicates;

internal sealed class CrawlGroupsBenchmark : IBenchmark
{
    public string Name => "crawl-groups";

    public string Summary => "A crawl's groups on the Debian handbook, against brute-force Jaccard on its exported texts";

    public async Task<bool> RunAsync(string[] arguments)
    {
        using var nginx = await Nginx.ServeAsync(Site.All.Single(site => site.Name == "handbook"));
        using var folder = new TempFolder();
        var checks = new Checks();
        Dictionary<(int, int), double>? truth = null;

        // The later thresholds are resumes of the first crawl.
        foreach (var threshold in new[] { 0.8, 0.5, 0.9 })
        {
            var crawl = CrawlBenchmark.FullSpeed(nginx.Url, folder["crawl"]);
            (await SeineProcess.RunAsync([.. crawl, "--threshold", $"{threshold}"])).Succeeded();
            var pages = (await SeineProcess.RunAsync("export", folder["crawl"], "--status", "2xx")).Succeeded().Json
                .Where(page => page.GetProperty("text").GetString() is [_, ..]).ToList();
            string?[] Column(string name) => [.. pages.Select(page => page.GetProperty(name).GetString())];
            var (urls, winners) = (Column("url"), Column("duplicate_of"));
            truth ??= AccuracyBenchmark.BruteForce(Column("text")!);
            var duplicates = Enumerable.Range(0, pages.Count).Where(i => winners[i] is not null)
                .Select(i => (Page: i, Winner: Array.IndexOf(urls, winners[i]))).ToList();
            var missed = truth.Where(pair => pair.Value >= threshold).Select(pair => pair.Key)
                .Where(pair => (winners[pair.Item1] ?? winners[pair.Item2]) is null).DistinctBy(pair => pair.Item2).Count();
            double Exact(int a, int b) => truth.GetValueOrDefault((Math.Min(a, b), Math.Max(a, b)));

            Console.WriteLine($"At {threshold}: {pages.Count:N0} pages, {duplicates.Count:N0} duplicates, {missed} missed");
            checks.None(
                duplicates.Where(pair => Exact(pair.Page, pair.Winner) is var exact
                        && (exact < threshold || exact != pages[pair.Page].GetProperty("similarity").GetDouble()))
                    .Select(pair => urls[pair.Page]!),
                "each duplicate has its stated similarity to its winner, and that reaches the threshold");
            checks.None(duplicates.Select(pair => winners[pair.Winner]).OfType<string>(), "no winner is a duplicate");
            checks.That(duplicates.Count > 0 && missed <= 0.01 * duplicates.Count, "at most 1% as many winners resemble another");
        }

        return checks.AllHeld;
    }
}
