using System.CommandLine;
using Seine.Cli.Output;
using Seine.Watching;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Watching;

internal sealed class ImportWatchesCommand : WatchCommand
{
    private readonly Argument<string> file;
    private readonly Option<string?> owner;

    public ImportWatchesCommand() : base(
        "import", "Add the watches of a TOML file: all of them, or none.", "seine watch import news watches.toml")
    {
        file = AddArgument<string>("FILE", "As 'seine watch export' writes it.");
        owner = AddOwnerOption("Owns the watches that name no owner.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var watches = WatchFile.Read(
            parsed.GetRequiredValue(file), parsed.GetValue(owner) ?? DefaultOwner, mayReachPrivate: true);
        using var list = WatchList.Open(Folder(parsed));
        Messages.Say($"Imported {Count(list.AddAll(watches).Count, "watch", "watches")}.");
        return Task.FromResult(ExitCode.Done);
    }
}
