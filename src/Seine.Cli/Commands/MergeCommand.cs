using System.CommandLine;
using Seine.Cli.Output;
using Seine.Merging;

namespace Seine.Cli.Commands;

internal sealed class MergeCommand : SeineCommand
{
    private readonly Argument<string[]> folders;
    private readonly Option<string?> output;
    private readonly Option<bool> json;

    public MergeCommand() : base(
        "merge", "Join workers' folders into one, with each page once and the groups settled.", "seine merge w1 w2 w3 -o all")
    {
        folders = AddArgument<string[]>("DIR", "The crawl folders. They are only read.");
        output = AddOption<string?>("--output", "A new folder.", "DIR", "-o");
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var target = parsed.GetValue(output) is [_, ..] path ? path : throw new InputException("Name a new folder with -o DIR.");
        var status = Merger.Merge(parsed.GetValue(folders) ?? [], target, done => Messages.Progress(done, "merged"), interrupted);
        Messages.Say($"Merged into {target}.");
        StatusReport.Lines(status).ToList().ForEach(line => Messages.Say($"  {line}"));
        if (status.Queued > 0)
        {
            Messages.Say($"'seine crawl -o {TerminalText.Quote(target)}' fetches what is queued. Is a worker's folder missing?");
        }

        if (parsed.GetValue(json))
        {
            StatusReport.PrintJson(status);
        }

        return Task.FromResult(ExitCode.Done);
    }
}
