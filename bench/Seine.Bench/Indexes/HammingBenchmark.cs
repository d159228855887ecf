using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using Seine.Similarity.Indexes;
using Seine.Testing;

namespace Seine.Bench.Indexes;

internal sealed class HammingBenchmark : IBenchmark
{
    private const int Distance = 3;
    private const int QueryCount = 100_000;

    // Prints the version, queries per CPU-second (the best of three rounds), peak MiB and the number of results.
    private const string Faiss = """
        import resource, sys, time, faiss, numpy
        faiss.omp_set_num_threads(1)
        codes, queries = (numpy.fromfile(path, dtype="uint8").reshape(-1, 8) for path in sys.argv[1:3])
        tables, flips, count, distance = map(int, sys.argv[3:])
        index = faiss.IndexBinaryMultiHash(64, tables, 64 // tables) if tables else faiss.IndexBinaryFlat(64)
        if tables:
            index.nflip = flips
        index.add(codes)
        rates = []
        for _ in range(3):
            start = time.process_time()
            limits, _, _ = index.range_search(queries[:count], distance + 1)
            rates.append(count / (time.process_time() - start))
        print(faiss.__version__, max(rates), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, limits[-1])
        """;

    private static readonly (string Name, int Tables, int Flips, int Queries)[] Peers =
        [("flat", 0, 0, 20), ("multi-hash, 4 x 16 bits", 4, 0, 5000), ("multi-hash, 2 x 32 bits, 1 flip", 2, 1, QueryCount)];

    public string Name => "hamming";

    public string Summary => "Range search within 3 bits of [COUNT] random 64-bit codes, beside faiss";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var random = new Random(1);
        var codes = new ulong[arguments is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : 10_000_000];
        random.NextBytes(MemoryMarshal.AsBytes(codes.AsSpan()));
        var queries = Enumerable.Range(0, QueryCount).Select(i => Enumerable.Range(0, i % 8)
            .Aggregate(codes[random.Next(codes.Length)], (code, _) => code ^ (1UL << random.Next(64)))).ToArray();

        var index = new HammingIndex(Distance, codes);
        var rate = QueryRate.Of(queries.Length, i => index.Search(queries[i]));
        var memory = Process.GetCurrentProcess().PeakWorkingSet64 / 1048576.0;
        var results = Array.ConvertAll(queries, query => index.Search(query).Count);
        Console.WriteLine($"{codes.Length:N0} codes, one thread. Memory is the peak of a process that also holds the codes.");
        Console.WriteLine($"{"Seine",-44} {rate,10:N0} queries/s {memory,6:N0} MiB");

        using var folder = new TempFolder();
        File.WriteAllBytes(folder["codes"], MemoryMarshal.AsBytes(codes.AsSpan()));
        File.WriteAllBytes(folder["queries"], MemoryMarshal.AsBytes(queries.AsSpan()));
        await Command.OutputAsync(Command.Need, "python3-faiss");
        var (best, agree) = ((Rate: 0.0, Memory: 0.0), true);
        foreach (var peer in Peers)
        {
            var words = (await Command.OutputAsync("/usr/bin/python3", "-c", Faiss, folder["codes"], folder["queries"],
                $"{peer.Tables}", $"{peer.Flips}", $"{peer.Queries}", $"{Distance}")).Split();
            var figures = Array.ConvertAll(words[1..4], word => double.Parse(word, CultureInfo.InvariantCulture));
            Console.WriteLine($"{$"faiss {words[0]} {peer.Name}",-44} {figures[0],10:N0} queries/s {figures[1],6:N0} MiB");
            best = figures[0] > best.Rate ? (figures[0], figures[1]) : best;
            agree &= figures[2] == results.Take(peer.Queries).Sum();
        }

        Console.WriteLine($"{rate / best.Rate:F1} times faiss's best rate, in {memory / best.Memory:P0} of its memory");
        agree &= SearchesEveryDistanceLikeAScan(codes, queries);
        Console.WriteLine(agree ? "The results agree with faiss and with a scan." : "The results DIFFER.");
        return agree && rate >= 3 * best.Rate && memory <= best.Memory / 4;
    }

    private static bool SearchesEveryDistanceLikeAScan(ulong[] codes, ulong[] queries)
    {
        var index = new HammingIndex(HammingIndex.DistanceLimit, codes);
        var agree = true;
        foreach (var distance in (int[])[0, 3, 7, 10])
        {
            var rate = QueryRate.Of(distance <= 3 ? queries.Length : 2000, i => index.Search(queries[i], distance));
            Console.WriteLine($"{$"Seine, built for 10 bits, searching {distance}",-44} {rate,10:N0} queries/s");
            agree &= queries.Take(8).All(query => index.Search(query, distance).Select(found => found.Id).Order()
                .SequenceEqual(Enumerable.Range(0, codes.Length)
                    .Where(id => BitOperations.PopCount(codes[id] ^ query) <= distance)));
        }

        return agree;
    }
}
