using System.CommandLine;
using Seine.Cli.Output;
using Seine.Units;

namespace Seine.Cli.Commands;

internal sealed class BudgetCommand : SeineCommand
{
    private readonly Option<long?> pages;
    private readonly Option<double?> shape;
    private readonly Option<TimeSpan?> scale;
    private readonly GoalFlags goal;
    private readonly Option<bool> json;

    public BudgetCommand() : base(
        "budget", "Work out how often pages must be visited to stay current, before there is a crawl to go by.",
        "seine budget --pages 1000000 --current 0.95 --grace 7d")
    {
        pages = AddOption<long?>("--pages", "The size of the collection.", "N");
        shape = AddOption<double?>("--shape", "The Weibull shape of the pages' mean lifetimes. [default: 1.4]", "X");
        scale = AddOption("--scale", "Their Weibull scale. [default: 152.2d]", "D", Durations.Parse);
        (goal, json) = (new GoalFlags(this), AddJsonFlag());
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var days = goal.Read(parsed)
            .IntervalFor(parsed.GetValue(shape) ?? 1.4, parsed.GetValue(scale) ?? TimeSpan.FromDays(152.2)).TotalDays;
        var visits = parsed.GetValue(pages) is > 0 and { } count ? Math.Ceiling(count / days) : (double?)null;
        if (parsed.GetValue(json))
        {
            StandardOutput.Json(line =>
            {
                line.WriteNumber("interval_days", Math.Round(days, 4));
                line.WriteNumberOrNull("visits_per_day", visits);
            });
        }
        else
        {
            StandardOutput.Line(
                $"Visit each page every {days:#,0.0#} days{(visits is null ? "" : $": {visits:N0} visits a day")}.");
        }

        return Task.FromResult(ExitCode.Done);
    }
}
