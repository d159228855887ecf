using System.CommandLine;
using System.Globalization;
using Seine.Cli.Output;
using Seine.Urls;
using Seine.Watching;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Watching;

internal sealed class RemoveWatchCommand : WatchCommand
{
    private readonly Argument<string[]> watches;
    private readonly Option<string?> owner;

    public RemoveWatchCommand() : base("remove", "Remove watches. Their alerts stay.", "seine watch remove news 3")
    {
        watches = AddArgument<string[]>("ID|URL", "A watch, or all the watches of a URL.");
        watches.Arity = ArgumentArity.OneOrMore;
        owner = AddOwnerOption("Only this owner's.");
    }

    public static InputException NoSuchWatch(string name) =>
        new($"There is no watch {name}. 'seine watch list' shows those that there are.");

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var list = WatchList.Open(ExistingFolder(parsed));
        var all = list.All(parsed.GetValue(owner));
        var named = parsed.GetRequiredValue(watches).SelectMany(name =>
        {
            var url = long.TryParse(name, CultureInfo.InvariantCulture, out var id) ? null : SeedUrl.Read(name).Url.Href;
            var found = all.Where(watch => watch.Id == id || watch.Url == url).ToList();
            return found.Count > 0 ? found : throw NoSuchWatch(name);
        }).ToList();
        Messages.Say($"Removed {Count(named.Count(watch => list.Remove(watch.Id, watch.Owner)), "watch", "watches")}.");
        return Task.FromResult(ExitCode.Done);
    }
}
