using System.Text.Json;
using Seine.Deduplication;
using Seine.Inputs;
using Seine.Similarity.Methods;

namespace Seine.Tests.Deduplication;

public sealed class DedupJobTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<InputProblem> problems = [];

    private DedupOptions Options => new() { GroupsPath = folder["groups.jsonl"], OnProblem = problems.Add };

    private string[] Groups => Array.ConvertAll(File.ReadAllLines(folder["groups.jsonl"]), line =>
    {
        var group = JsonElement.Parse(line);
        var ids = group.GetProperty("members").EnumerateArray().Select(member => member.GetProperty("id"));
        return string.Join(' ', ids.Prepend(group.GetProperty("winner")).Select(id => Path.GetFileName(id.GetString())));
    });

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(KeepRule.First, "1|2|3", "a")]
    [InlineData(KeepRule.Last, "1|2|3", "c")]
    [InlineData(KeepRule.Longest, "1|2|3", "b")]
    [InlineData(KeepRule.Max, "9|10|10.0", "b")]
    [InlineData(KeepRule.Max, "n/a|-2,5|-2,25", "c")]
    [InlineData(KeepRule.Min, "|n/a|1e3", "c")]
    [InlineData(KeepRule.Min, "|pear|apple", "c")]
    [InlineData(KeepRule.Max, "2024-01-31T23:00:00-05:00|2024-02-01T01:00:00Z|26-FEB-1987 15:01", "a")]
    public void The_rule_picks_the_winner(KeepRule rule, string ranks, string winner)
    {
        RunRanked(rule, ranks.Split('|'));
        Assert.StartsWith(winner, Assert.Single(Groups));
        Assert.Empty(problems);
    }

    [Theory]
    [InlineData("01/02/2024")]
    [InlineData("1,234")]
    public void A_rank_that_reads_two_ways_is_reported_and_not_guessed(string rank)
    {
        RunRanked(KeepRule.Max, ["1", rank, "0"]);
        Assert.Equal(["a b c"], Groups);
        Assert.Contains(rank, Assert.Single(problems).Message);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void Exact_compares_any_files_by_their_bytes(bool compareBytes, bool filesOnly)
    {
        var photo = new byte[200_000];
        Write("in/a.bin", photo);
        Write("in/deep/b.jpg", photo);
        Write("in/c.bin", [.. photo[1..], 1]);
        Write("in/d.txt", "Text"u8);
        Write("in/e.txt", "text"u8);
        Write("in/f.jsonl", "{\"id\":1,\"text\":\"x\"}\n{\"id\":2,\"text\":\"x\"}"u8);

        var method = new ExactMethod { CompareBytes = compareBytes };
        Run(Options with { Method = method, FilesOnly = filesOnly, KeptPath = folder["out"] }, "in");
        Assert.Equal(filesOnly ? ["a.bin b.jpg"] : ["a.bin b.jpg", "1 2"], Groups);
        var kept = Directory.GetFileSystemEntries(folder["out"]).Select(Path.GetFileName).Order();
        Assert.Equal(["a.bin", "c.bin", "d.txt", "e.txt", "f.jsonl"], kept);
    }

    [Fact]
    public void No_output_may_replace_an_input_or_another_output_even_through_a_link()
    {
        var input = Write("data/in.jsonl", "{\"text\":\"x\"}"u8);
        Directory.CreateSymbolicLink(folder["link"], folder["data"]);
        Assert.All(
            [
                Options with { PairsPath = input }, Options with { KeptPath = folder["link/in.jsonl"] },
                Options with { PairsPath = Options.GroupsPath }, Options with { PairsPath = folder["data"] },
            ],
            (DedupOptions options) => Assert.Throws<InputException>(() => Run(options, "data")));
        Assert.Equal([input], Directory.GetFiles(folder["data"]));
        Assert.Equal("{\"text\":\"x\"}", File.ReadAllText(input));
    }

    [Theory]
    [InlineData("Reading")]
    [InlineData("Comparing")]
    [InlineData("Writing")]
    public void A_job_that_is_stopped_leaves_the_old_outputs_and_nothing_else(string stage)
    {
        using var stop = new CancellationTokenSource();
        var input = Write("in.jsonl", "{\"text\":\"x\"}\n{\"text\":\"x\"}"u8);
        string[] old = [Write("groups.jsonl", "old"u8), Write("kept.jsonl", "old"u8)];
        var options = Options with { KeptPath = old[1], OnProgress = now => (now.Stage == stage ? stop : null)?.Cancel() };

        Assert.ThrowsAny<OperationCanceledException>(() => new DedupJob([input], options).Run(stop.Token));
        Assert.Equal(["old", "old"], old.Select(File.ReadAllText));
        Assert.Equal(3, Directory.GetFiles(folder.Path).Length);
    }

    [Fact]
    public void The_newswire_has_the_repeats_that_its_source_states_and_the_pairs_that_brute_force_finds()
    {
        var options = Options with { Input = new() { TextField = "body" }, PairsPath = folder["pairs.jsonl"] };
        var news = TestData.PathOf("news/reuters-21578.jsonl.gz");
        Assert.Equal(262, Run(options with { Method = new ExactMethod() }, news).Duplicates);
        var summary = Run(options, news);
        Assert.Equal((19_043, 493L), (summary.Records, summary.Pairs));
    }

    private void RunRanked(KeepRule rule, string[] ranks)
    {
        File.WriteAllText(folder["in.csv"], $"id;rank;text\na;{ranks[0]};cat\nb;{ranks[1]};CAT!!\nc;{ranks[2]};cat\n");
        Run(Options with { Keep = rule, Input = new() { RankField = "rank" } }, "in.csv");
    }

    private DedupSummary Run(DedupOptions options, string input) =>
        new DedupJob([folder[input]], options).Run(TestContext.Current.CancellationToken);

    private string Write(string name, ReadOnlySpan<byte> bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(folder[name])!);
        File.WriteAllBytes(folder[name], bytes);
        return folder[name];
    }
}
