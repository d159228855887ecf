using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Freshness;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Commands;

internal sealed class RecrawlCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Option<bool> all;
    private readonly Option<bool> continuous;
    private readonly CrawlFlags flags;
    private readonly Option<bool> json;

    public RecrawlCommand() : base(
        "recrawl", "Visit the pages that are due again, and record what has changed.",
        "seine recrawl docs --all", "seine recrawl docs --continuous --visits-per-day 5000")
    {
        folder = AddFolderArgument();
        all = AddOption<bool>("--all", "Visit every page, due or not.");
        continuous = AddOption<bool>("--continuous", "Keep running, and visit each page as it falls due.");
        flags = new CrawlFlags(this);
        json = AddJsonFlag();
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var mode = (parsed.GetValue(all), parsed.GetValue(continuous)) switch
        {
            (true, true) => throw new InputException("Give --all or --continuous. To have both, run one after the other."),
            (true, _) => RecrawlMode.All,
            (_, true) => RecrawlMode.Continuous,
            _ => RecrawlMode.Due,
        };
        var options = CrawlDisplay.WithVisitProgress(
            flags.Read(parsed, parsed.GetRequiredValue(folder), mode == RecrawlMode.Continuous));
        var summary = await Recrawler.RunAsync(options, mode, interrupted);
        if (parsed.GetValue(json))
        {
            PrintJson(summary);
        }

        Summarise(summary, Quote(options.Folder));
        return summary.Status.LastRun?.Ending == CrawlEnding.Interrupted ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static void Summarise(RecrawlSummary summary, string folder)
    {
        var (run, changes) = (summary.Status.LastRun, summary.New + summary.Updated + summary.Gone);
        if (changes + summary.Unchanged + summary.Unanswered + summary.OverBudget == 0)
        {
            var next = summary.NextDue is { } due ? $" until {Times.Rfc3339(due)}" : "";
            Messages.Say($"Nothing is due{next}. 'seine recrawl {folder} --all' visits every page now.");
            return;
        }

        Messages.Say(
            $"{(run?.Ending == CrawlEnding.Finished ? CrawlDisplay.Finished(summary.Status) : "Stopped")}: {summary.New:N0} new, "
            + $"{summary.Updated:N0} updated, {summary.Gone:N0} gone, {summary.Unchanged:N0} unchanged "
            + $"({Count(run?.Requests ?? 0, "request")}, {Sizes.Rough(run?.Bytes ?? 0)}).");
        (bool Applies, string Text)[] notes =
        [
            (run?.Ending != CrawlEnding.Finished, "Run the same command to go on."),
            (summary.Unanswered > 0,
                $"Not checked, and kept as before: {Count(summary.Unanswered, "page")}. 'seine explain' says why."),
            (summary.OverBudget > 0, $"Due, and over --visits-per-day: {Count(summary.OverBudget, "page")}."),
            (changes > 0, $"'seine changes {folder}' lists them, and 'seine diff {folder} URL' shows the words."),
        ];
        Array.ForEach(Array.FindAll(notes, note => note.Applies), note => Messages.Say(note.Text));
        CrawlDisplay.Warn(summary.Status);
    }

    private static void PrintJson(RecrawlSummary summary) => StandardOutput.Json(line =>
    {
        line.WriteString("state", StatusReport.StateOf(summary.Status));
        line.WriteNumber("new", summary.New);
        line.WriteNumber("updated", summary.Updated);
        line.WriteNumber("gone", summary.Gone);
        line.WriteNumber("unchanged", summary.Unchanged);
        line.WriteNumber("unanswered", summary.Unanswered);
        line.WriteNumber("over_budget", summary.OverBudget);
        line.WriteNumberOrNull("requests", summary.Status.LastRun?.Requests);
        line.WriteNumberOrNull("bytes", summary.Status.LastRun?.Bytes);
        StatusReport.WriteWarnings(line, summary.Status.Warnings);
    });
}
