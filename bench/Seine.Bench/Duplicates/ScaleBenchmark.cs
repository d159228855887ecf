using System.Globalization;
using System.Text.Json;
using Seine.Testing;

namespace Seine.Bench.Duplicates;

internal sealed class ScaleBenchmark : IBenchmark
{
    private const int Shards = 16;

    private readonly Random random = new(1);
    private string[] vocabulary = [];

    public string Name => "dedup-scale";

    public string Summary => "seine dedup on 1M documents (4 GB of disk), on copies and in shards: [size|copies|shards]";

    public async Task<bool> RunAsync(string[] arguments)
    {
        await Command.OutputAsync(Command.Need, "time");
        vocabulary =
            [.. Enumerable.Range(0, 50_000).Select(_ => random.GetString("abcdefghijklmnopqrstuvwxyz", random.Next(2, 9)))];
        using var folder = new TempFolder();
        bool Wants(string part) => arguments is [] || arguments.Contains(part);
        return (!Wants("size") || await SizeAsync(folder))
            & (!Wants("copies") || await CopiesAsync(folder))
            & (!Wants("shards") || await ShardsAsync(folder));
    }

    private async Task<bool> SizeAsync(TempFolder folder)
    {
        var start = await MeasureAsync("start-up", folder, Documents().Take(10));
        var small = await MeasureAsync("documents", folder, Documents().Take(100_000));
        var large = await MeasureAsync("documents", folder, Documents().Take(1_000_000));
        var ratio = large.Seconds / small.Seconds / 10;
        var net = (large.Seconds - start.Seconds) / (small.Seconds - start.Seconds) / 10;
        Console.WriteLine($"A document costs {ratio:0.00} times as much at 1M, or {net:0.00} without start-up");
        return ratio <= 1.3 && large.Mebibytes < 1536;
    }

    private async Task<bool> CopiesAsync(TempFolder folder)
    {
        var (original, held) = (Words(330, random), true);

        // With 8 words changed in each, two texts are no longer duplicates, yet share many buckets: the worst case for bands.
        foreach (var (name, least, most) in new[] { ("copies", 0, 0), ("near-copies", 1, 3), ("look-alikes", 8, 8) })
        {
            IEnumerable<string[]> Copies(int count) =>
                Enumerable.Range(0, count).Select(_ => Edit(original, random.Next(least, most + 1)));
            var few = await MeasureAsync(name, folder, Copies(25_000));
            var ratio = (await MeasureAsync(name, folder, Copies(100_000))).Seconds / few.Seconds;
            Console.WriteLine($"4 times the {name} cost {ratio:0.0} times as much");
            held &= ratio <= 4 * 1.3;
        }

        return held;
    }

    private static async Task<bool> ShardsAsync(TempFolder folder)
    {
        string[] news = [TestData.PathOf("news/reuters-21578.jsonl.gz"), "--text-field", "body"];
        var (held, visitors) = (new List<int>(), new List<int>());
        for (var number = 1; number <= Shards; number++)
        {
            var (shard, _, _) =
                await DedupAsync(folder, [.. news, "--shard", $"{number}/{Shards}", "-o", folder[$"shards/{number}"]]);
            held.Add(shard.GetProperty("held").GetInt32());
            visitors.Add(shard.GetProperty("visitors").GetInt32());
        }

        await DedupAsync(folder, [.. news, "--join", folder["shards"], "--groups", folder["joined"]]);
        await DedupAsync(folder, [.. news, "--groups", folder["whole"]]);
        var same = File.ReadLines(folder["joined"]).SequenceEqual(File.ReadLines(folder["whole"]));
        Console.WriteLine($"{Shards} shards of the news: the fullest holds {held.Max():N0} texts, "
            + $"{held.Max() / held.Average():0.000} times the mean. "
            + $"Each looks up {visitors.Min():N0} to {visitors.Max():N0} more. Same groups as one job: {same}");
        return same && held.Max() <= 1.3 * held.Average();
    }

    private static async Task<(double Seconds, double Mebibytes)> MeasureAsync(
        string name, TempFolder folder, IEnumerable<string[]> texts)
    {
        var input = folder["input.jsonl"];
        File.WriteAllLines(input, texts.Select((words, id) => $$"""{"id":{{id}},"text":"{{string.Join(' ', words)}}"}"""));
        var (summary, seconds, mebibytes) = await DedupAsync(folder, [input, "-o", "/dev/null", "--groups", folder["groups"]]);
        Console.WriteLine($"{summary.GetProperty("records").GetInt32(),9:N0} {name,-12} "
            + $"{new FileInfo(input).Length / 1e6,6:N0} MB "
            + $"{summary.GetProperty("duplicates").GetInt32(),8:N0} duplicates {seconds,6:0.0} CPU-s "
            + $"{summary.GetProperty("seconds").GetDouble(),6:0.0} s {mebibytes,5:0} MiB");
        return (seconds, mebibytes);
    }

    private static async Task<(JsonElement Summary, double Seconds, double Mebibytes)> DedupAsync(
        TempFolder folder, string[] arguments)
    {
        string[] dedup = [SeineProcess.ProgramPath, "dedup", .. arguments, "--json"];
        var summary = await Command.OutputAsync("/usr/bin/time", ["-f", "%U %S %M", "-o", folder["usage"], .. dedup]);
        var fields = (await File.ReadAllTextAsync(folder["usage"])).Split(' ');
        var usage = Array.ConvertAll(fields, field => double.Parse(field, CultureInfo.InvariantCulture));
        return (JsonElement.Parse(summary), usage[0] + usage[1], usage[2] / 1024);
    }

    // About 2 KB each. One in five is a near-copy of an earlier one, which may lie anywhere before it.
    private IEnumerable<string[]> Documents() => Enumerable.Range(0, int.MaxValue).Select(id =>
        random.Next(5) == 0 ? Edit(Original(random.Next(id)), random.Next(6)) : Original(id));

    private string[] Original(int id) => Words(200 + (id * 37 % 260), new Random(id));

    // Zipf's law: a word's rank is spread evenly on a logarithmic scale.
    private string[] Words(int count, Random source) =>
    [
        .. Enumerable.Range(0, count).Select(_ => vocabulary[(int)Math.Pow(vocabulary.Length, source.NextDouble()) - 1]),
    ];

    private string[] Edit(string[] words, int changes)
    {
        string[] edited = [.. words];
        for (var i = 0; i < changes; i++)
        {
            edited[random.Next(edited.Length)] = vocabulary[random.Next(vocabulary.Length)];
        }

        return edited;
    }
}
