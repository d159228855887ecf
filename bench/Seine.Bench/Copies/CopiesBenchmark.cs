using System.Text;
using System.Text.Json;
using Seine.Bench.Crawling;
using Seine.Similarity.Copies;
using Seine.Testing;

namespace Seine.Bench.Copies;

internal sealed class CopiesBenchmark : IBenchmark
{
    public string Name => "copies";

    public string Summary => "Plagdet of seine copies on PAN 2013, with every source registered. Arguments go to check";

    public async Task<bool> RunAsync(string[] arguments)
    {
        using var folder = new TempFolder();
        foreach (var role in Read("documents").GroupBy(document => Text(document, "id").Split('-')[0]))
        {
            File.WriteAllLines(folder[$"{role.Key}.jsonl"], role.Select(document => document.GetRawText()));
        }

        (await SeineProcess.RunAsync("copies", "register", folder["registry"], folder["source.jsonl"])).Succeeded();
        var check = await SeineProcess.RunAsync(
            ["copies", "check", folder["registry"], folder["suspicious.jsonl"], "--json", .. arguments]);
        var found = check.Succeeded().Json.ToDictionary(
            match => (Text(match, "document"), Text(match, "source")), match => Passages(match, "passages", ""));

        var checks = new Checks();
        foreach (var half in Read("pairs").GroupBy(pair => Text(pair, "suspicious")[^1] % 2).OrderBy(half => half.Key))
        {
            Console.WriteLine(half.Key == 0 ? "Even-numbered documents, used in tuning" : "Odd-numbered ones, held out");
            var kinds = half.ToLookup(pair => Text(pair, "kind"), pair => (
                Cases: Passages(pair, "cases", "this_"),
                Found: found.GetValueOrDefault((Text(pair, "suspicious"), Text(pair, "source")), [])));
            var scores = kinds.Where(kind => kind.Key != "no-plagiarism")
                .ToDictionary(kind => kind.Key, kind => Plagdet.Of([.. kind]));
            scores["all"] = Plagdet.Of([.. kinds.SelectMany(kind => kind)]);
            foreach (var (kind, score) in scores)
            {
                Console.WriteLine($"  {kind,-24} plagdet {score.Score:F3}  precision {score.Precision:F3}  "
                    + $"recall {score.Recall:F3}  granularity {score.Granularity:F3}");
            }

            var (flagged, clean) = (kinds["no-plagiarism"].Count(pair => pair.Found.Length > 0), kinds["no-plagiarism"].Count());
            checks.That(scores["all"].Score >= 0.82 && scores["no-obfuscation"].Score >= 0.92, "0.82 in all, and 0.92 verbatim");
            checks.That(flagged <= 0.02 * clean, $"{flagged} of {clean} pairs with no plagiarism are flagged");
        }

        return checks.AllHeld;
    }

    private static IEnumerable<JsonElement> Read(string part) =>
        Encoding.UTF8.GetString(Gzip.Unpack(File.ReadAllBytes(TestData.PathOf($"copies/pan13-train-{part}.jsonl.gz"))))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line));

    private static string Text(JsonElement record, string field) => record.GetProperty(field).GetString()!;

    private static CopiedPassage[] Passages(JsonElement record, string field, string prefix) =>
    [
        .. record.GetProperty(field).EnumerateArray().Select(passage => new CopiedPassage(
            passage.GetProperty($"{prefix}offset").GetInt32(), passage.GetProperty($"{prefix}length").GetInt32(),
            passage.GetProperty("source_offset").GetInt32(), passage.GetProperty("source_length").GetInt32())),
    ];
}
