using System.Globalization;
using Seine.Similarity.Indexes;

namespace Seine.Bench.Indexes;

internal sealed class SlicesBenchmark : IBenchmark
{
    private const int Top = 10;

    public string Name => "slices";

    public string Summary => "The 10 nearest of [COUNT] signatures of 1,024 bits by slice lists, beside a vectorised scan";

    public Task<bool> RunAsync(string[] arguments)
    {
        var size = arguments is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : 1_000_000;
        var maker = new TopicSignatures();
        var index = new SliceIndex(
            TopicSignatures.Bits, [.. Enumerable.Range(0, size).SelectMany(_ => maker.Sign(maker.Document()))]);

        // No query is in the index or near to anything in it, which is the hard case.
        var queries = Enumerable.Range(0, 200).Select(_ => maker.Sign(maker.Document())).ToArray();
        var exact = Array.ConvertAll(queries, query => index.Scan(query, Top));
        var scanRate = QueryRate.Of(40, i => index.Scan(queries[i], Top));
        Console.WriteLine($"{size:N0} signatures; the nearest is {exact.Average(best => best[0].Distance):F0} bits away "
            + $"and the tenth {exact.Average(best => best[^1].Distance):F0}, on average.");
        Console.WriteLine($"scan         {1000 / scanRate,6:F2} ms a query");

        var held = true;
        for (var expansion = 0; expansion <= 2; expansion++)
        {
            var rate = QueryRate.Of(queries.Length, i => index.Search(queries[i], Top, expansion));
            var pairs = queries.Select(query => index.Search(query, Top, expansion)).Zip(exact).ToList();
            var ratio = pairs.Average(pair => CumulativeDistanceRatio(pair.First, pair.Second));
            var recall = pairs.Average(pair => pair.First.Count(found => found.Distance <= pair.Second[^1].Distance)) / Top;
            Console.WriteLine($"expansion {expansion}  {1000 / rate,6:F2} ms a query, {rate / scanRate,5:F1} times the scan, "
                + $"CDR@10 {ratio:F3}, recall@10 {recall:F2}");
            held &= expansion != 1 || (ratio >= 0.95 && rate >= 5 * scanRate);
        }

        return Task.FromResult(held);
    }

    private static double CumulativeDistanceRatio(IReadOnlyList<Neighbor> found, IReadOnlyList<Neighbor> exact) =>
        Enumerable.Range(1, Top).Average(rank => found.Take(rank).Sum(near => near.Distance) is var sum and > 0
            ? (double)exact.Take(rank).Sum(near => near.Distance) / sum
            : 1);
}
