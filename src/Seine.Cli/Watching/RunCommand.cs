using System.CommandLine;
using Seine.Alerts;
using Seine.Catalog;
using Seine.Cli.Commands;
using Seine.Cli.Output;
using Seine.Watching;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Watching;

internal sealed class RunCommand : WatchCommand
{
    private readonly Option<bool> once;
    private readonly Option<bool> all;
    private readonly CrawlFlags flags;
    private readonly Option<bool> json;

    public RunCommand() : base(
        "run", "Check the watches and deliver their alerts, until stopped.", "seine watch run news",
        "seine watch run news --once")
    {
        once = AddOption<bool>("--once", "Check what is due and end, as for cron.");
        all = AddOption<bool>("--all", "Check every watch once, due or not, and end.");
        (flags, json) = (new CrawlFlags(this), AddJsonFlag());
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var mode = parsed.GetValue(all) ? WatchMode.All : parsed.GetValue(once) ? WatchMode.Once : WatchMode.Continuous;
        var options = CrawlDisplay.WithVisitProgress(flags.Read(parsed, ExistingFolder(parsed), mode == WatchMode.Continuous));
        if (mode == WatchMode.Continuous)
        {
            Messages.Say("Watching. Edits are picked up as they are made, and Ctrl-C stops.");
        }

        var run = await Watcher.RunAsync(options, mode, interrupted);
        var (watches, checks, alerts) = (run.Watches, run.Checks, run.Alerts);
        using var store = AlertDesk.Open(options.Folder);
        var pending = store.Pending();
        Messages.Say($"{Count(watches, "watch", "watches")}: {Count(checks, "check")}, {Count(alerts, "alert")}." + (
            alerts > 0 ? $" 'seine watch inbox {Quote(options.Folder)}' shows them."
            : checks == 0 && watches > 0 ? " None was due; --all checks them now."
            : ""));
        foreach (var route in pending.Where(route => route.Problem is not null).Take(10))
        {
            var whose = $"for {route.Owner} by {route.Channel} ({route.Problem}).";
            if (route.Count > route.Failed)
            {
                Messages.Warn($"Waiting for the next run: {Count(route.Count - route.Failed, "alert")} {whose}");
            }

            if (route.Failed > 0)
            {
                Messages.Warn($"Failed: {Count(route.Failed, "alert")} {whose} Correct the address with 'seine watch notify'.");
            }
        }

        if (parsed.GetValue(json))
        {
            StandardOutput.Json(line =>
            {
                line.WriteNumber("watches", watches);
                line.WriteNumber("checks", checks);
                line.WriteNumber("alerts", alerts);
                line.WriteNumber("undelivered", pending.Sum(route => route.Count));
            });
        }

        return run.Status.LastRun?.Ending == CrawlEnding.Interrupted ? ExitCode.Interrupted : ExitCode.Done;
    }
}
