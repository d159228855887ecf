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

    public string Summary => $"[{string.Join('|', Crawls.Keys)}|SITE] What a crawl spends on duplicates for each page";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var (name, checks) = (arguments.FirstOrDefault("mixed"), new Checks());
        Console.WriteLine("µs of CPU a page, after a run to warm up. The commit holds the pages and their texts too.");
        Console.WriteLine("    pages duplicates fingerprint  group commit settle  total  peak MiB");
        Measure(10_000, Crawls["mixed"].TextOf, checks);
        if (Crawls.TryGetValue(name, out var crawl))
        {
            var small = Measure(crawl.Pages / 10, crawl.TextOf, checks);
            var ratio = Measure(crawl.Pages, crawl.TextOf, checks) / small;
            checks.That(ratio <= 1.5, $"ten times the pages cost {ratio:0.00} times as much each (at most 1.5)");
        }
        else
        {
            var texts = await Collections.TextsOfAsync(Site.All.Single(site => site.Name == name));
            Measure(texts.Length, i => texts[i], checks);
        }

        return checks.AllHeld;
    }

    private static double Measure(int pages, Func<int, string> textOf, Checks checks)
    {
        using var crawl = new SimulatedCrawl();
        crawl.Add(Enumerable.Range(0, pages).Select(textOf));
        var stages = new[] { crawl.Fingerprinting, crawl.Grouping, crawl.Committing, crawl.Settle() }
            .Select(time => time.TotalMicroseconds / pages).ToList();
        Console.WriteLine(
            $"{pages,9:N0} {crawl.Duplicates,10:N0} {stages[0],11:0.0} {stages[1],6:0.0} {stages[2],6:0.0} {stages[3],6:0.0} "
            + $"{stages.Sum(),6:0.0} {Process.GetCurrentProcess().PeakWorkingSet64 >> 20,9}");
        if (pages >= 1_000_000)
        {
            MeasureReaders(crawl, textOf, checks);
        }

        return stages.Sum();
    }

    private static void MeasureReaders(SimulatedCrawl crawl, Func<int, string> textOf, Checks checks)
    {
        static void Time(string what, Action work) =>
            Console.WriteLine($"{SimulatedCrawl.CpuTimeOf(work).TotalSeconds,6:0.000} s  {what}");

        using var folder = CrawlFolder.Open(crawl.Folder);
        var similar = new SimilarPages(folder);
        Time("to load the band keys on a resume", crawl.Reload);
        Time("to list 50 groups", () => _ = folder.DuplicateGroups(skip: 10_000).Take(50).Count());
        Time("to list mirrors", () => folder.Mirrors());
        foreach (var (page, how) in new[] { (100_003, "a scan"), (500_003, "new slice lists"), (900_003, "the same lists") })
        {
            var halfOfIt = $"{textOf(page)[..(Words * 3)]} {Prose.Of(int.MaxValue, Words / 2)}";
            IReadOnlyList<SimilarPage> found = [];
            Time($"to find similar pages by {how}", () => found = similar.ToText(halfOfIt));
            checks.That(found[0].Url == SimulatedCrawl.UrlOf(page + 1), "half of a page finds that page");
        }
    }
}
