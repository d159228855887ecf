using System.CommandLine;
using System.Globalization;
using Seine.Cli.Output;
using Seine.Deduplication;

namespace Seine.Cli.Commands;

internal sealed class DedupCommand : SeineCommand
{
    private const int MostShards = 65_536;

    private readonly InputFlags inputs;
    private readonly Option<string?> output;
    private readonly Option<string?> groups;
    private readonly Option<string?> pairs;
    private readonly Option<(KeepRule Rule, string? Field)?> keep;
    private readonly MethodFlags method;
    private readonly Option<bool> files;
    private readonly Option<(int Number, int Count)?> shard;
    private readonly Option<string[]> join;
    private readonly Option<bool> json;

    public DedupCommand() : base(
        "dedup", "Drop the duplicates from any collection of records or files.",
        "seine dedup news.jsonl -o kept.jsonl --groups groups.jsonl",
        "seine dedup posts.csv --text-field body --keep max:likes -o kept.csv",
        "seine dedup photos --method exact --groups -", "seine dedup big.jsonl --shard 3/16 -o shards/3",
        "seine dedup big.jsonl --join shards -o kept.jsonl")
    {
        inputs = new InputFlags(this);
        output = AddOption<string?>("--output", "The file or folder for the kept records, or -.", "KEPT", "-o");
        groups = AddOption<string?>("--groups", "Write each winner with its duplicates, as JSON Lines.", "FILE");
        pairs = AddOption<string?>("--pairs", "Write every pair of duplicates, as JSON Lines.", "FILE");
        keep = AddOption("--keep", "Who wins: first, last, longest, max:FIELD or min:FIELD. [default: first]", "RULE", ReadKeep);
        method = new MethodFlags(this);
        files = AddOption<bool>("--files", "exact: compare every file whole, even one that holds records.");
        shard = AddOption("--shard", "Do part I of N, from 1, and write its result to -o.", "I/N", ReadShard);
        join = AddOption<string[]>("--join", "Finish the job from its shards' results, or a folder of them.", "PATH");
        join.AllowMultipleArgumentsPerToken = true;
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var (kept, results) = (parsed.GetValue(output), parsed.GetValue(join) ?? []);
        var outputIsTaken = new[] { kept, parsed.GetValue(groups), parsed.GetValue(pairs) }.Contains("-");
        var summaries = outputIsTaken ? Console.OpenStandardError() : StandardOutput.Stream;
        var display = new DedupDisplay(parsed.GetValue(json) ? summaries : null);
        var options = new DedupOptions
        {
            Method = method.Read(parsed),
            Input = inputs.Options(parsed) with { RankField = parsed.GetValue(keep)?.Field },
            Keep = parsed.GetValue(keep)?.Rule ?? KeepRule.First,
            FilesOnly = parsed.GetValue(files),
            KeptPath = parsed.GetValue(shard) is null ? kept : null,
            GroupsPath = parsed.GetValue(groups),
            PairsPath = parsed.GetValue(pairs),
            OnProblem = display.Show,
            OnProgress = display.Show,
        };
        var job = new DedupJob(inputs.Paths(parsed), options);
        if (parsed.GetValue(shard) is not var (number, count))
        {
            display.Show(results is [] ? job.Run(interrupted) : job.Join(results, interrupted), options);
        }
        else if (kept is null || results is not [])
        {
            throw new InputException(
                "Give --shard a file for its result with -o. When all shards are done, run once with --join instead.");
        }
        else
        {
            display.Show(job.RunShard(number, count, kept, interrupted));
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static (KeepRule, string?) ReadKeep(string text) => text.Split(':', 2) switch
    {
        ["first"] => (KeepRule.First, null),
        ["last"] => (KeepRule.Last, null),
        ["longest"] => (KeepRule.Longest, null),
        ["max", [_, ..] field] => (KeepRule.Max, field),
        ["min", [_, ..] field] => (KeepRule.Min, field),
        _ => throw new InputException($"'{text}' is no rule. Use first, last, longest, max:FIELD or min:FIELD."),
    };

    private static (int, int) ReadShard(string text) =>
        text.Split('/') is [var part, var whole] && int.TryParse(part, CultureInfo.InvariantCulture, out var number)
        && int.TryParse(whole, CultureInfo.InvariantCulture, out var count)
        && number >= 1 && number <= count && count <= MostShards
            ? (number, count)
            : throw new InputException($"'{text}' is not I/N, such as 3/16, with I from 1 to N and N up to {MostShards:N0}.");
}
