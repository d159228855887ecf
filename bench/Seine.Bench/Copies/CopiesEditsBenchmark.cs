using System.Text.Json;
using System.Text.RegularExpressions;
using Seine.Bench.Crawling;
using Seine.Bench.Duplicates;
using Seine.Testing;

namespace Seine.Bench.Copies;

internal sealed partial class CopiesEditsBenchmark : IBenchmark
{
    private const int Edited = 300;

    private readonly Random random = new(1);

    public string Name => "copies-edits";

    public string Summary => "How often seine copies still says 'high' when each sentence of a story is shuffled or changed";

    public async Task<bool> RunAsync(string[] arguments)
    {
        using var folder = new TempFolder();
        var stories = Collections.News().Where(story => story.Length >= 600).Take(3000).ToArray();
        Write(folder["stories.jsonl"], stories);
        (await SeineProcess.RunAsync("copies", "register", folder["registry"], folder["stories.jsonl"])).Succeeded();

        var checks = new Checks();
        (string, Action<string[]>)[] edits =
            [("words shuffled", random.Shuffle), ("one word changed", words => words[random.Next(words.Length)] = "aubergine")];
        foreach (var (name, edit) in edits)
        {
            Write(folder["edited.jsonl"], stories.Take(Edited).Select(story => EditSentences(story, edit)));
            foreach (var method in (string[])["passages", "sentences", "scam"])
            {
                var check = await SeineProcess.RunAsync(
                    "copies", "check", folder["registry"], folder["edited.jsonl"], "--json", "--method", method);
                var high = check.Succeeded().Json.Count(match => match.GetProperty("verdict").ValueEquals("high")
                    && match.GetProperty("source").ValueEquals(match.GetProperty("document").GetString()));
                checks.That(high >= 0.95 * Edited, $"{name}, by {method}: {high} of {Edited} are high");
            }
        }

        return checks.AllHeld;
    }

    public static void Write(string path, IEnumerable<string> texts) =>
        File.WriteAllLines(path, texts.Select((text, id) => $$"""{"id":"{{id}}","text":"{{JsonEncodedText.Encode(text)}}"}"""));

    private static string EditSentences(string story, Action<string[]> edit) => string.Join(". ", SentenceEnd().Split(story)
        .Select(sentence => sentence.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        .Where(words => words.Length > 0)
        .Select(words =>
        {
            edit(words);
            return string.Join(' ', words);
        }));

    [GeneratedRegex("""(?<=[a-z]{2}|[0-9>)])[.!?]"?\s+""")]
    private static partial Regex SentenceEnd();
}
