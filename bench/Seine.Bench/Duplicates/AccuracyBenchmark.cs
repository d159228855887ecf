using Seine.Similarity;
using Seine.Similarity.Methods;
using Seine.Similarity.Text;

namespace Seine.Bench.Duplicates;

internal sealed class AccuracyBenchmark : IBenchmark
{
    public string Name => "dedup-accuracy";

    public string Summary => "MinHash's pairs against brute-force Jaccard, and every method on the same news stories";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var news = Collections.News();
        var inNews = BruteForce(news);
        var handbook = await Collections.HandbookAsync();
        var held = CheckMinHash("news", news, inNews) & CheckMinHash("handbook", handbook, BruteForce(handbook));

        Console.WriteLine(
            "\nOn the news: duplicates, pairs, share of the pairs at Jaccard 0.8 found, pairs under 0.5, CPU-seconds");
        var close = inNews.Where(pair => pair.Value >= 0.8).Select(pair => pair.Key).ToList();
        DuplicateMethod[] methods =
        [
            new ExactMethod(), new NormalizedMethod(), new ParagraphsMethod(), new MinHashMethod(), new ChunksMethod(),
            new SimHashMethod(), new SimHashMethod { Weights = WordWeights.TfIdf }, new SimHashMethod { Threshold = 0.95 },
        ];
        foreach (var method in methods)
        {
            var pairs = PairsOf(news, method);
            var start = Environment.CpuUsage.TotalTime;
            var duplicates = new Deduplicator { Method = method }.Run(news).DuplicateCount;
            var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            Console.WriteLine($"{duplicates,6:N0} {pairs.Count,8:N0} {close.Count(pairs.Contains) / (double)close.Count,6:0.000} "
                + $"{pairs.Count(pair => !inNews.ContainsKey(pair)),8:N0} {seconds,6:0.00}  {method}");
        }

        return held;
    }

    private static bool CheckMinHash(string name, string[] texts, Dictionary<(int, int), double> truth)
    {
        var held = true;
        foreach (var threshold in new[] { 0.5, 0.8, 0.9 })
        {
            var found = PairsOf(texts, new MinHashMethod { Threshold = threshold });
            var all = truth.Count(pair => pair.Value >= threshold);
            var right = (double)found.Count(pair => truth.GetValueOrDefault(pair) >= threshold);
            Console.WriteLine($"{name,-8} {texts.Length,6:N0} texts, threshold {threshold}: {all,6:N0} true pairs, "
                + $"precision {right / found.Count:0.0000}, recall {right / all:0.0000}");
            held &= right == found.Count && right >= 0.99 * all;
        }

        return held;
    }

    private static HashSet<(int, int)> PairsOf(string[] texts, DuplicateMethod method)
    {
        var pairs = new HashSet<(int, int)>();
        new Deduplicator { Method = method, OnPair = pair => pairs.Add((pair.A, pair.B)) }.Run(texts);
        return pairs;
    }

    /// <summary>Every pair at 0.5 or more, by counting shared shingles as strings. No fingerprint is involved.</summary>
    public static Dictionary<(int, int), double> BruteForce(string[] texts)
    {
        var (textsWith, sizes) = (new Dictionary<string, List<int>>(), new int[texts.Length]);
        var pairs = new Dictionary<(int, int), double>();
        for (var b = 0; b < texts.Length; b++)
        {
            var (words, shared) = (Words.Split(texts[b]), new int[b]);
            var width = Math.Min(5, words.Length);
            var starts = Enumerable.Range(0, width == 0 ? 0 : words.Length - width + 1);
            foreach (var shingle in starts.Select(at => string.Join(' ', words, at, width)).Distinct())
            {
                var earlier = textsWith.GetValueOrDefault(shingle) ?? (textsWith[shingle] = []);
                earlier.ForEach(a => shared[a]++);
                earlier.Add(b);
                sizes[b]++;
            }

            for (var a = 0; a < b; a++)
            {
                if ((double)shared[a] / (sizes[a] + sizes[b] - shared[a]) is >= 0.5 and var jaccard)
                {
                    pairs[(a, b)] = jaccard;
                }
            }
        }

        return pairs;
    }
}
