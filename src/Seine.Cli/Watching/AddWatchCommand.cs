using System.CommandLine;
using Seine.Cli.Output;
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
