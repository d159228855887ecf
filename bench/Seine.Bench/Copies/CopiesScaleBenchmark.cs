using System.IO.Hashing;
using Seine.Bench.Crawling;
using Seine.Bench.Duplicates;
using Seine.Testing;

namespace Seine.Bench.Copies;

internal sealed class CopiesScaleBenchmark : IBenchmark
{
    private const int Checked = 2000;
    private const int WordsOfDocument = 300;
    private const int WordsOfPassage = 60;

    private string[] words = [];

    public string Name => "copies-scale";

    public string Summary => "The cost of seine copies check against 10,000 and 100,000 documents. Needs 1.5 GB of disk";

    public async Task<bool> RunAsync(string[] arguments)
    {
        words = [.. Collections.News().SelectMany(story => story.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))];
        using var folder = new TempFolder();
        CopiesEditsBenchmark.Write(folder["checked.jsonl"], Enumerable.Range(0, Checked).Select(id =>
            string.Join(' ', Document(1_000_000 + id).Concat(Document(id).Skip(100).Take(WordsOfPassage)))));

        var (checks, costs) = (new Checks(), new List<Usage>());
        foreach (var size in (int[])[10_000, 100_000])
        {
            var registry = folder[$"{size}.db"];
            CopiesEditsBenchmark.Write(
                folder["sources.jsonl"], Enumerable.Range(0, size).Select(id => string.Join(' ', Document(id))));
            var register = await RunAsync(folder, "register", registry, "sources.jsonl");
            var check = await RunAsync(folder, "check", registry, "checked.jsonl");
            Console.WriteLine($"{size,7:N0} documents: registered in {register.CpuSeconds:F1} CPU-s "
                + $"and {register.PeakMebibytes:F0} MiB, to {new FileInfo(registry).Length / 1e6:F0} MB; "
                + $"a check takes {1000 * check.CpuSeconds / Checked:F2} CPU-ms in {check.PeakMebibytes:F0} MiB");
            var rows = File.ReadLines(folder["output"]).Select(line => line.Split('\t')).ToList();
            var right = rows.Count(row => row[0] == row[1]);
            checks.That(right >= 0.99 * Checked, $"{right:N0} of {Checked:N0} are found, and {rows.Count - right} others");
            costs.Add(check);
        }

        var ratio = costs[1].CpuSeconds / costs[0].CpuSeconds;
        checks.That(ratio <= 2 && costs[1].PeakMebibytes < 500, $"ten times the documents cost {ratio:F2} times as much");
        return checks.AllHeld;
    }

    private static Task<Usage> RunAsync(TempFolder folder, params string[] arguments) =>
        Usage.OfAsync(folder, ["sh", "-c", "exec \"$0\" copies \"$@\" > output", SeineProcess.ProgramPath, .. arguments]);

    // Runs of one to three words from anywhere in the news, so words and phrases are as common as they really are.
    private IEnumerable<string> Document(int id)
    {
        var random = new Random((int)(XxHash3.HashToUInt64([], id) >> 33));
        return Enumerable.Range(0, WordsOfDocument)
            .SelectMany(_ => words.AsSpan(random.Next(words.Length - 3), random.Next(1, 4)).ToArray()).Take(WordsOfDocument);
    }
}
