using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Duplicates;
using Seine.Similarity.Fingerprints;

namespace Seine.Bench.Duplicates;

internal sealed class SimilarBenchmark : IBenchmark
{
    private const int Queries = 200;

    public string Name => "similar";

    public string Summary => "The ten nearest pages among the Reuters stories, against the cosine with every story";

    public Task<bool> RunAsync(string[] arguments)
    {
        var news = Collections.News().Distinct().Where(text => Vocabulary.Weigh(text).Length > 0).ToArray();
        var terms = Array.ConvertAll(news, Vocabulary.Weigh);
        using var crawl = new SimulatedCrawl();
        crawl.Add(news);
        using var folder = CrawlFolder.Open(crawl.Folder);
        var (first, found) = (0, 0);
        foreach (var query in Enumerable.Range(0, Queries).Select(i => i * (news.Length / Queries)))
        {
            var best = terms.Where((_, i) => i != query).Select(other => TermVectors.Cosine(terms[query], other))
                .OrderDescending().Take(10).ToList();
            var pages = new SimilarPages(folder).ToUrl(SimulatedCrawl.UrlOf(query + 1));
            first += pages is [var nearest, ..] && nearest.Similarity >= best[0] ? 1 : 0;
            found += pages.Count(page => page.Similarity >= best[^1]);
        }

        var checks = new Checks();
        Console.WriteLine($"{news.Length:N0} stories, {Queries} of them as queries");
        checks.That(first >= 0.8 * Queries, $"the nearest was found for {first / (double)Queries:0.000} of them (at least 0.8)");
        Console.WriteLine($"Share of the ten nearest that was found: {found / (10.0 * Queries):0.000}");
        return Task.FromResult(checks.AllHeld);
    }
}
