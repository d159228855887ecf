using System.CommandLine;
using Seine.Cli.Output;
using Seine.Pruning;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Commands;

internal sealed class PruneCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Option<int?> keep;
    private readonly Option<TimeSpan?> olderThan;
    private readonly Option<bool> dryRun;
    private readonly Option<bool> json;

    public PruneCommand() : base(
        "prune", "Drop old versions of the pages for good, and reclaim their space.",
        "seine prune docs --dry-run", "seine prune docs --keep 3 --older-than 90d")
    {
        folder = AddFolderArgument();
        keep = AddOption<int?>("--keep", "The versions to keep of each page, the current one included. [default: 1]", "N");
        olderThan = AddOption("--older-than", "Drop only what has been out of date for this long.", "D", Durations.Parse);
        dryRun = AddOption<bool>("--dry-run", "Only say what would go.");
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var options = new PruneOptions
        {
            Keep = parsed.GetValue(keep) ?? 1,
            OlderThan = parsed.GetValue(olderThan) ?? TimeSpan.Zero,
            DryRun = parsed.GetValue(dryRun),
        };
        var dropped = Pruner.Prune(
            parsed.GetRequiredValue(folder), options, done => Messages.Progress(done, "pruned"), interrupted);
        Messages.Say(
            $"{(options.DryRun ? "Would drop" : "Dropped")} {Count(dropped.Visits, "visit")} and "
            + $"{Count(dropped.Payloads, "payload")}: {Sizes.Rough(dropped.Bytes)}.");
        if (parsed.GetValue(json))
        {
            StandardOutput.Json(line =>
            {
                line.WriteNumber("visits", dropped.Visits);
                line.WriteNumber("payloads", dropped.Payloads);
                line.WriteNumber("bytes", dropped.Bytes);
            });
        }

        return Task.FromResult(ExitCode.Done);
    }
}
