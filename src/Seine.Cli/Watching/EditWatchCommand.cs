using System.CommandLine;
using Seine.Cli.Output;
using Seine.Watching;

namespace Seine.Cli.Watching;

internal sealed class EditWatchCommand : WatchCommand
{
    private readonly Argument<long> id;
    private readonly WatchFlags flags;

    public EditWatchCommand() : base(
        "edit", "Change a watch's settings. An empty value clears one.", "seine watch edit news 3 --period 1d --selector ''") =>
        (id, flags) = (AddArgument<long>("ID", "As 'seine watch list' shows it."), new WatchFlags(this));

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var list = WatchList.Open(ExistingFolder(parsed));
        var watch = list.Find(parsed.GetValue(id)) ?? throw RemoveWatchCommand.NoSuchWatch($"{parsed.GetValue(id)}");
        Messages.Say(list.Update(flags.ApplyTo(watch, parsed))
            ? $"Changed watch {watch.Id}."
            : throw new InputException($"Watch {watch.Id} is {watch.Owner}'s, and stays so. Add one for the other owner."));
        return Task.FromResult(ExitCode.Done);
    }
}
