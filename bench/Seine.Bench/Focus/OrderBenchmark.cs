using Seine.Bench.Crawling;

namespace Seine.Bench.Focus;

internal sealed class OrderBenchmark : IBenchmark
{
    private static readonly int[] Percentages = [1, 2, 5, 10, 20];

    public string Name => "order";

    public string Summary => "How much of the top 5% by PageRank each order has fetched, beside breadth-first";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var checks = new Checks();
        using var site = new Encyclopedia();
        var count = site.Articles.Length;
        var top = TrueRanks(site.Articles).OrderByDescending(page => page.Value).Take(count / 20).Select(page => page.Key)
            .ToHashSet();
        foreach (var seed in new Random(1).GetItems(site.Articles, 3))
        {
            Console.WriteLine($"From {seed.Title}, of the top {top.Count}, after {string.Join(", ", Percentages)}% of the site:");
            Dictionary<string, int> atATenth = [];
            foreach (var order in new[] { "breadth", "backlinks", "pagerank" })
            {
                var fetched = await site.CrawlAsync([seed], count * Percentages[^1] / 100, "--order", order);
                int Found(int percentage) => fetched.Take(count * percentage / 100).Count(article => top.Contains(article.Id));
                Console.WriteLine($"  {order,-10}{string.Concat(Percentages.Select(percentage => $"{Found(percentage),5}"))}");
                atATenth[order] = Found(10);
            }

            checks.That(atATenth["pagerank"] > atATenth["breadth"], "pagerank is ahead after a tenth");
        }

        return checks.AllHeld;
    }

    private static Dictionary<string, double> TrueRanks(Article[] articles)
    {
        var ranks = articles.ToDictionary(article => article.Id, _ => 1.0);
        for (var round = 0; round < 60; round++)
        {
            var next = articles.ToDictionary(article => article.Id, _ => 0.15);
            foreach (var article in articles)
            {
                Array.ForEach(article.Links, link => next[link] += 0.85 * ranks[article.Id] / article.Links.Length);
            }

            ranks = next;
        }

        return ranks;
    }
}
