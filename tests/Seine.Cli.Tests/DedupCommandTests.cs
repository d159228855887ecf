namespace Seine.Cli.Tests;

public sealed class DedupCommandTests : IDisposable
{
    private const string Pets = """
        {"id": "a", "text": "cat",   "age": 1.50}
        {"text": "dog"}
        {broken
        {"id": "c", "text": "Cat!", "age": 2}

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Standard_input_is_deduplicated_unchanged_and_a_bad_line_is_named()
    {
        var result = (await RunAsync("- -o - --groups groups --pairs pairs")).Succeeded();

        Assert.Equal(Pets.Split('\n')[..2], result.Lines);
        Assert.Contains("-:3: ", result.Errors);
        Assert.Contains("1 duplicate (33.3%) in 1 group", result.Errors);
        Assert.Equal(["""{"winner":"a","members":[{"id":"c","similarity":1}]}"""], File.ReadAllLines(folder["groups"]));
        Assert.Equal(["""{"a":"a","b":"c","similarity":1}"""], File.ReadAllLines(folder["pairs"]));
    }

    [Fact]
    public async Task Shards_join_to_the_same_result_and_a_missing_one_is_named()
    {
        var first = (await RunAsync("- --shard 1/2 -o shards/1 --json")).Succeeded().Json.Single();
        var early = await RunAsync("- --join shards");
        (await RunAsync("- --shard 2/2 -o shards/2")).Succeeded();
        var joined = (await RunAsync("- --join shards --keep max:age -o kept.jsonl --json")).Succeeded().Json.Single();

        Assert.Equal(1, first.GetProperty("held").GetInt32());
        Assert.Equal(2, early.ExitCode);
        Assert.Contains("missing: 2", early.Errors);
        Assert.Equal(
            [3, 2, 1, 1, 1],
            "records kept duplicates groups skipped".Split(' ').Select(name => joined.GetProperty(name).GetInt32()));
        Assert.Equal([Pets.Split('\n')[1], Pets.Split('\n')[3]], File.ReadAllLines(folder["kept.jsonl"]));
    }

    [Theory]
    [InlineData("- --threshold 80", "--threshold: '80' is not a number above 0 and at most 1")]
    [InlineData("- --method minhsh", "Did you mean minhash?")]
    [InlineData("- --method simhash --bits 100", "multiple of 64")]
    [InlineData("- --shard 0/4 -o part", "I from 1 to N")]
    [InlineData("- --shard 1/4 -o part --groups groups", "--join")]
    [InlineData("- --text-field body -o kept.jsonl --groups groups", "The fields are: id, text, age")]
    public async Task Bad_usage_gets_one_message_and_writes_nothing(string arguments, string expected)
    {
        var result = await RunAsync(arguments);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    private async Task<SeineResult> RunAsync(string arguments)
    {
        using var seine = new SeineProcess(
            ["dedup", .. arguments.Split(' ')], Pets, start => start.WorkingDirectory = folder.Path);
        return await seine.EndAsync();
    }
}
