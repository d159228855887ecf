using System.CommandLine;
using System.Globalization;
using Seine.Cli.Output;
using Seine.Urls;
using Seine.Watching;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Watching;

internal sealed class AddWatchCommand : WatchCommand
{
    private readonly Argument<string> url;
    private readonly WatchFlags flags;
    private readonly Option<bool> json;

    public AddWatchCommand() : base(
        "add", "Watch a page, the pages that it leads to, or a feed's entries.",
        "seine watch add news https://example.com/prices --selector .price --period 30m",
        "seine watch add news https://example.com/feed.xml --owner ana --keyword 'harbour=3' --threshold 50") =>
        (url, flags, json) = (AddArgument<string>("URL", "The page or feed."), new WatchFlags(this), AddJsonFlag());

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var watch = flags.NewWatch(parsed.GetRequiredValue(url), parsed).Checked();
        using var list = WatchList.Open(Folder(parsed));
        watch = list.Add(watch);
        if (parsed.GetValue(json))
        {
            ListCommand.PrintJson(watch);
        }

        Messages.Say($"Watch {watch.Id}: {watch.Url} for {watch.Owner}. 'seine watch run {Quote(Folder(parsed))}' checks it.");
        return Task.FromResult(ExitCode.Done);
    }
}

internal sealed class EditCommand : WatchCommand
{
    private readonly Argument<long> id;
    private readonly WatchFlags flags;

    public EditCommand() : base(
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

internal sealed class ImportCommand : WatchCommand
{
    private readonly Argument<string> file;
    private readonly Option<string?> owner;

    public ImportCommand() : base(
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
