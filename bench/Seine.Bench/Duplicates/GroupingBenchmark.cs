using System.Diagnostics;
using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Duplicates;
using Seine.Testing;

namespace Seine.Bench.Duplicates;

internal sealed class GroupingBenchmark : IBenchmark
{
    private const int Words = 100;

    private static readonly Dictionary<string, (int Pages, Func<int, string> TextOf)> Crawls = new()
    {
        // Of every twenty pages one is a copy, and one a near-copy of a page from long before.
        ["mixed"] = (1_000_000, i => (i % 20) switch
        {
            1 => Prose.Of(i - 1, Words),
            10 => Prose.Edited(Prose.Of((i / 40 * 20) + 5, Words), 1, mark: $"{i}"),
            _ => Prose.Of(i, Words),
        }),
        ["copies"] = (100_000, _ => Prose.Of(0, Words)),
        ["near-copies"] = (100_000, i => $"{Prose.Of(0, Words)} {i}"),
        ["template"] = (100_000, i => $"{Prose.Of(0, Words * 3 / 4)} {Prose.Of(i + 1, Words / 4)}"),
    };

    public string Name => "grouping";

    public string Summary => $"[{string.Join('|', Crawls.Keys)}] What a crawl spends on duplicates for each page, at two sizes";

    public Task<bool> RunAsync(string[] arguments)
    {
        var (name, checks) = (arguments.FirstOrDefault("mixed"), new Checks());
        var (most, textOf) = Crawls[name];
        Console.WriteLine($"{name}, in µs of CPU a page of {Words} words. The commit holds the pages and their texts too.");
        Console.WriteLine("    pages duplicates fingerprint  group commit settle  total  peak MiB");

        // The first run only warms the code up.
        var costs = new[] { 20_000, most / 10, most }.Select(pages => Measure(pages, textOf, withReaders: pages >= 1_000_000)).ToList();
        checks.That(costs[2] <= 1.5 * costs[1], $"ten times the pages cost {costs[2] / costs[1]:0.00} times as much each (at most 1.5)");
        return Task.FromResult(checks.AllHeld);
    }

    private static double Measure(int pages, Func<int, string> textOf, bool withReaders)
    {
        using var crawl = new SimulatedCrawl();
        crawl.Add(Enumerable.Range(0, pages).Select(textOf));
        var stages = new[] { crawl.Fingerprinting, crawl.Grouping, crawl.Committing, crawl.Settle() }
            .Select(time => time.TotalMicroseconds / pages).ToList();
        Console.WriteLine(
            $"{pages,9:N0} {crawl.Duplicates,10:N0} {stages[0],11:0.0} {stages[1],6:0.0} {stages[2],6:0.0} {stages[3],6:0.0} "
            + $"{stages.Sum(),6:0.0} {Process.GetCurrentProcess().PeakWorkingSet64 >> 20,9}");
        if (withReaders)
        {
            using var folder = CrawlFolder.Open(crawl.Folder);
            var similar = new SimilarPages(folder);
            double Seconds(Action work) => SimulatedCrawl.CpuTimeOf(work).TotalSeconds;
            double Search() => Seconds(() => similar.ToText(textOf(pages / 2)));
            Console.WriteLine($"CPU-seconds to load the band keys on a resume: {crawl.Reload().TotalSeconds:0.00}");
            Console.WriteLine($"To list 50 groups: {Seconds(() => _ = folder.DuplicateGroups(10_000).Take(50).Count()):0.000}");
            Console.WriteLine($"To list mirrors: {Seconds(() => folder.Mirrors()):0.00}");
            Console.WriteLine($"For the first three searches for similar pages: {Search():0.00}, {Search():0.00}, {Search():0.00}");
        }

        return stages.Sum();
    }
}
