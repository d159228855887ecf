using System.CommandLine;
using Seine.Cli.Output;
using Seine.Steering;

namespace Seine.Cli.Commands;

internal sealed class ResumeCommand() : SteeringCommand("resume", "Let a paused crawl go on.", values: null, "seine resume docs")
{
    protected override async Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed) =>
        Messages.Say(
            await crawl.ResumeAsync() ? "Resumed." : "It was not paused. A crawl that has stopped goes on with 'seine crawl'.");
}
