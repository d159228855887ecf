using System.CommandLine;
using Seine.Cli.Output;
using Seine.Steering;

namespace Seine.Cli.Commands;

internal sealed class ExcludeCommand : SteeringCommand
{
    private readonly Option<bool> remove;

    public ExcludeCommand() : base(
        "exclude", "Keep URLs out of a crawl, also while it runs. With no pattern, list those that were added.", "RE...",
        "seine exclude docs '/calendar/'", "seine exclude docs --remove '/calendar/'") =>
        remove = AddOption<bool>("--remove", "Lift the exclusion, and queue what it kept out.");

    protected override async Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed)
    {
        foreach (var pattern in values)
        {
            if (!parsed.GetValue(remove))
            {
                Messages.Say(await crawl.ExcludeAsync(pattern) ? $"Excluded {pattern}" : $"{pattern} was excluded already.");
            }
            else if (!await crawl.RemoveExclusionAsync(pattern))
            {
                throw new InputException($"'{pattern}' is not among the added exclusions. Give no pattern to list them.");
            }
        }

        foreach (var pattern in values is [] ? (await crawl.StateAsync()).Exclusions : [])
        {
            StandardOutput.Line(pattern);
        }
    }
}
