using Seine.Similarity.Fingerprints;
using Seine.Similarity.Groups;
using Seine.Similarity.Methods;

namespace Seine.Similarity.Tests;

/// <summary>Made-up collections, and the answers that brute force gives for them.</summary>
internal static class Collections
{
    /// <summary>Words numbered from <paramref name="first"/>. Two runs share exactly the shingles where they overlap.</summary>
    public static string Run(int first, int words) => string.Join(' ', Enumerable.Range(first, words).Select(i => $"w{i}"));

    /// <summary>Changes that many words, at random places. Every tenth word ends a sentence.</summary>
    public static string Edit(string text, int changes, Random random)
    {
        var words = text.Replace(".", "", StringComparison.Ordinal).Split(' ');
        for (var i = 0; i < changes; i++)
        {
            words[random.Next(words.Length)] = $"X{random.Next()}";
        }

        return string.Join(' ', words.Chunk(10).Select(sentence => string.Join(' ', sentence).ToUpperInvariant() + "."));
    }

    /// <summary>Loners, copies, chains of edits, empty texts, and a crowd that shares a template.</summary>
    public static List<string> Mixed(int seed, int count = 600)
    {
        var (random, texts) = (new Random(seed), new List<string> { Edit(Run(0, 150), 0, new Random(0)) });
        while (texts.Count < count)
        {
            texts.Add(random.Next(20) switch
            {
                0 => "",
                < 3 => texts[random.Next(texts.Count)],
                < 7 => Edit(texts[random.Next(texts.Count)], random.Next(1, 4), random),
                < 10 => Edit(Run(texts.Count * 1000, random.Next(1, 300)), 0, random),
                < 12 => Edit(Run(0, 150), random.Next(1, 4), random),
                _ => Edit($"{Run(0, 150)} {Run(texts.Count * 1000, random.Next(15, 30))}", 0, random),
            });
        }

        return [.. texts.OrderBy(_ => random.Next())];
    }

    public static List<DuplicatePair> BruteForce(IReadOnlyList<string> texts, double threshold)
    {
        var sets = texts.Select(text => new ShingleSet(text)).ToList();
        return [.. Pairs(texts.Count).Select(pair => new DuplicatePair(pair.A, pair.B, sets[pair.A].Jaccard(sets[pair.B])))
            .Where(pair => pair.Similarity >= threshold)];
    }

    public static IEnumerable<(int A, int B)> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(a => Enumerable.Range(a + 1, count - a - 1).Select(b => (a, b)));

    public static List<DuplicatePair> PairsOf(IEnumerable<string> texts, DuplicateMethod method)
    {
        var pairs = new List<DuplicatePair>();
        new Deduplicator { Method = method, OnPair = pairs.Add }.Run(texts, TestContext.Current.CancellationToken);
        return InOrder(pairs);
    }

    public static List<DuplicatePair> InOrder(IEnumerable<DuplicatePair> pairs) =>
        [.. pairs.OrderBy(pair => (pair.A, pair.B))];

    public static int[] Winners(this Grouping grouping) => [.. Enumerable.Range(0, grouping.Count).Select(grouping.WinnerOf)];

    public static int[] Winners(IEnumerable<string> texts, DuplicateMethod? method = null) =>
        new Deduplicator { Method = method ?? new MinHashMethod() }.Run(texts, TestContext.Current.CancellationToken).Winners();
}
