using Seine.Deduplication;
using Seine.Inputs;
using Seine.Similarity;
using Seine.Similarity.Shards;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Output;

/// <summary>The progress bar, the problems and the closing summary of <c>dedup</c>.</summary>
/// <param name="json">Where the summary goes as JSON, or null for a person.</param>
internal sealed class DedupDisplay(Stream? json)
{
    private const int MostProblems = 1_000;
    private static readonly TimeSpan Redraw = TimeSpan.FromMilliseconds(100);

    private readonly long start = TimeProvider.System.GetTimestamp();
    private TimeSpan drawn;
    private int problems;

    private TimeSpan Elapsed => TimeProvider.System.GetElapsedTime(start);

    public void Show(DedupProgress progress)
    {
        if (Elapsed - drawn >= Redraw)
        {
            drawn = Elapsed;
            Messages.Progress((double)progress.Done / Math.Max(1, progress.Total), $"{progress.Stage}  {Durations.Rough(drawn)}");
        }
    }

    public void Show(InputProblem problem)
    {
        if (++problems <= MostProblems + 1)
        {
            Messages.Warn(problems <= MostProblems ? problem.ToString() : "There are more problems. The summary counts them.");
        }
    }

    public void Show(DedupSummary summary, DedupOptions options)
    {
        if (TryWriteJson(
            ("records", summary.Records), ("kept", summary.Kept), ("duplicates", summary.Duplicates), ("groups", summary.Groups),
            ("pairs", summary.Pairs), ("skipped", summary.Skipped)))
        {
            return;
        }

        Messages.Say($"Compared {Count(summary.Records, "record")} in {Durations.Rough(Elapsed)} by {options.Method}");
        Line($"{summary.Kept:N0} kept", options.KeptPath);
        Line($"{Count(summary.Duplicates, "duplicate")} ({100.0 * summary.Duplicates / Math.Max(1, summary.Records):0.#}%) "
            + $"in {Count(summary.Groups, "group")}", options.GroupsPath);
        Line(summary.Pairs is { } pairs ? Count(pairs, "pair") : null, options.PairsPath);
        Line(summary.Skipped > 0 ? $"{summary.Skipped:N0} skipped, as the warnings say" : null, path: null);
        if (summary.Records == 1)
        {
            Messages.Say("A text, HTML or PDF file is one record. To compare lines, give JSON Lines, or CSV with a header.");
        }
        else if ((options.KeptPath ?? options.GroupsPath ?? options.PairsPath) is null)
        {
            Messages.Say("Nothing was written. Add -o KEPT for the kept records, or --groups - to see the groups.");
        }
    }

    public void Show(ShardResult shard)
    {
        if (!TryWriteJson(("shard", shard.Number), ("shards", shard.Shards), ("held", shard.Held), ("visitors", shard.Visitors)))
        {
            Messages.Say($"Shard {shard.Number} of {shard.Shards} held {Count(shard.Held, "distinct text")} "
                + $"and looked up {shard.Visitors:N0} more in {Durations.Rough(Elapsed)}.");
            Messages.Say("When all are done, run dedup on the same input with --join and the shards' files or their folder.");
        }
    }

    private static void Line(string? text, string? path)
    {
        if (text is not null)
        {
            Messages.Say(path is null or "-" ? $"  {text}" : $"  {text}, written to {path}");
        }
    }

    private bool TryWriteJson(params (string Name, long? Value)[] counts)
    {
        if (json is null)
        {
            return false;
        }

        Messages.EndProgress();
        using var lines = new JsonLinesWriter(json);
        lines.Write(writer =>
        {
            foreach (var (name, value) in counts.Where(count => count.Value is not null))
            {
                writer.WriteNumber(name, value!.Value);
            }

            writer.WriteNumber("seconds", Math.Round(Elapsed.TotalSeconds, 3));
        });
        return true;
    }
}
