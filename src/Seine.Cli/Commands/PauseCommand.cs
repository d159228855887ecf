using System.CommandLine;
using Seine.Cli.Output;
using Seine.Steering;

namespace Seine.Cli.Commands;

internal sealed class PauseCommand() : SteeringCommand(
    "pause", "Hold a crawl's requests until it is resumed.", values: null, "seine pause docs")
{
    protected override async Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed) =>
        Messages.Say(await crawl.PauseAsync() ? "Paused. Requests that have begun will finish." : "It was paused already.");
}
