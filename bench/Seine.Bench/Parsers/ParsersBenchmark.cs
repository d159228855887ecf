using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json;
using Seine.Inputs;
using Seine.Urls;

namespace Seine.Bench.Parsers;

internal sealed class ParsersBenchmark : IBenchmark
{
    private const int Growth = 16;

    // Linear work keeps its cost a byte, and quadratic work multiplies it by the growth.
    private const double MostCostGrowth = 3;

    public string Name => "parsers";

    public string Summary => "URL, robots, sitemap, WARC and input parsers: growth on hostile input, and speed beside .NET's own";

    public Task<bool> RunAsync(string[] arguments)
    {
        var linear = true;
        Console.WriteLine($"{"hostile input",-44} {"bytes",9} {"CPU ms",8}  cost a byte, against 1/{Growth} of the size");
        foreach (var shape in HostileShape.All)
        {
            var (small, large) = (shape.Make(shape.Size / Growth), shape.Make(shape.Size));
            var smalls = Enumerable.Repeat(small, Growth).ToList();
            var (smallTime, largeTime) = Race(() => smalls.ForEach(shape.Parse), () => shape.Parse(large));
            var growth = largeTime / large.Length / (smallTime / Growth / small.Length);
            linear &= growth <= MostCostGrowth;
            Console.WriteLine($"{shape.Name,-44} {large.Length,9} {largeTime * 1000,8:F2}  {growth:F2}x");
        }

        Console.WriteLine();
        CompareUrls();
        CompareWarc();
        CompareJsonLines();
        return Task.FromResult(linear);
    }

    private static void CompareUrls()
    {
        const string Page = "https://docs.example.test/api/java.base/java/util/List.html";
        string[] kinds = ["Map{0}.html", "../lang/Object{0}.html#equals", "/search?q={0}&page=2", "https://other.test/a/{0}/"];
        var links = Enumerable.Range(0, 20_000).Select(n => kinds[n % kinds.Length].Replace("{0}", $"{n}")).ToList();
        var (page, uri) = (WebUrl.Parse(Page), new Uri(Page));
        var (ours, theirs) = Race(
            () => links.ForEach(link => WebUrl.Read(link, page)),
            () => links.ForEach(link => _ = new Uri(uri, link).AbsoluteUri));
        Console.WriteLine($"Links       {links.Count / ours / 1e6:F1} M/s, {theirs / ours:F2}x System.Uri");
    }

    private static void CompareWarc()
    {
        var texts = Texts(1000, 26_000);
        var file = texts.SelectMany(text => HostileShape.Gzip($"WARC/1.1\r\nContent-Length: {text.Length}\r\n\r\n{text}\r\n\r\n"))
            .ToArray();
        var (ours, theirs) = Race(
            () => HostileShape.ReadWarc(file),
            () =>
            {
                using var gzip = new GZipStream(new MemoryStream(file), CompressionMode.Decompress);
                gzip.CopyTo(Stream.Null);
            });
        Console.WriteLine(
            $"WARC        {texts.Sum(text => text.Length) / ours / 1e6:F0} MB/s, {theirs / ours:F2}x a bare GZipStream");
    }

    private static void CompareJsonLines()
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(path, Texts(20_000, 2000).Select((text, id) => JsonSerializer.Serialize(new { id, text })));
            var (ours, theirs) = Race(
                () => _ = InputReader.Read([path], new(), _ => { }).Sum(record => record.Utf8.Length),
                () => _ = File.ReadLines(path).Sum(line =>
                {
                    using var json = JsonDocument.Parse(line);
                    return json.RootElement.GetProperty("text").GetString()!.Length;
                }));
            Console.WriteLine(
                $"JSON Lines  {new FileInfo(path).Length / ours / 1e6:F0} MB/s, {theirs / ours:F2}x ReadLines and JsonDocument");
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static List<string> Texts(int count, int length)
    {
        var random = new Random(1);
        var words = Enumerable.Range(0, 2000)
            .Select(n => random.GetString("etaoinshrdlu", 5) + (n % 40 == 0 ? "\n" : " "))
            .ToArray();
        return [.. Enumerable.Range(0, count).Select(_ => string.Concat(random.GetItems(words, length / 6)))];
    }

    /// <summary>The least CPU times in seconds of two jobs that take turns, so that both meet the same load.</summary>
    private static (double First, double Second) Race(Action first, Action second)
    {
        var best = (First: double.MaxValue, Second: double.MaxValue);
        var clock = Stopwatch.StartNew();
        for (var round = 0; round < 5 || clock.Elapsed.TotalSeconds < 2; round++)
        {
            best = (Math.Min(best.First, Time(first)), Math.Min(best.Second, Time(second)));
        }

        return best;
    }

    private static double Time(Action job)
    {
        var start = Environment.CpuUsage.TotalTime;
        job();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }
}
