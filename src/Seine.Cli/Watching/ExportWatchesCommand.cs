using System.CommandLine;
using Seine.Cli.Output;
using Seine.Watching;

namespace Seine.Cli.Watching;

internal sealed class ExportWatchesCommand : WatchCommand
{
    private readonly Option<string?> owner;

    public ExportWatchesCommand() : base("export", "Print the watches as TOML.", "seine watch export news > watches.toml") =>
        owner = AddOwnerOption("Only this owner's.");

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var list = WatchList.Open(ExistingFolder(parsed));
        StandardOutput.Line(WatchFile.Write(list.All(parsed.GetValue(owner))).ReplaceLineEndings("\n").TrimEnd());
        return Task.FromResult(ExitCode.Done);
    }
}
