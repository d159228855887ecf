using System.CommandLine;
using Seine.Cli.Output;
using Seine.Units;
using Seine.Watching;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Watching;

internal sealed class ListCommand : WatchCommand
{
    private readonly Option<string?> owner;
    private readonly Option<bool> json;

    public ListCommand() : base("list", "List the watches, and how each is doing.", "seine watch list news") =>
        (owner, json) = (AddOwnerOption("Only this owner's."), AddJsonFlag());

    public static void PrintJson(Watch watch) => StandardOutput.Json(line =>
    {
        line.WriteNumber("id", watch.Id);
        line.WriteString("owner", watch.Owner);
        line.WriteString("url", watch.Url);
        line.WriteString("period", Durations.Exact(watch.Period));
        line.WriteNumber("depth", watch.Depth);
        line.WriteString("urgency", SnakeCase(watch.Urgency));
        line.WriteObjects("keywords", watch.Keywords, keyword =>
        {
            line.WriteString("text", keyword.Text);
            line.WriteNumber("weight", keyword.Weight);
        });
        line.WriteNumber("threshold", watch.Threshold);
        line.WriteString("selector", watch.Selector);
        line.WriteStrings("ignore", watch.Ignore);
        line.WriteString("checked_at", watch.CheckedAt is { } at ? Times.Rfc3339(at) : null);
        line.WriteString("trouble", watch.Trouble);
    });

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var list = WatchList.Open(ExistingFolder(parsed));
        var watches = list.All(parsed.GetValue(owner)).ToList();
        if (parsed.GetValue(json))
        {
            watches.ForEach(PrintJson);
        }
        else
        {
            Tables.Print(["ID", "Owner", "URL", "Period", "Looks for", "State"], watches.Select(watch => new[]
            {
                $"{watch.Id}", watch.Owner, watch.Url, Durations.Exact(watch.Period),
                string.Join(", ", watch.Keywords.Select(keyword => $"{keyword}").Prepend(watch.Selector).OfType<string>()),
                watch.Trouble is { } problem ? $"broken: {problem}"
                : watch.CheckedAt is { } at ? $"checked {Times.Rfc3339(at)}"
                : "not checked yet",
            }));
        }

        return Task.FromResult(ExitCode.Done);
    }
}
