using System.CommandLine;
using Seine.Cli.Output;
using Seine.Steering;

namespace Seine.Cli.Commands;

internal sealed class AddCommand : SteeringCommand
{
    private readonly Option<string[]> files;

    public AddCommand() : base(
        "add", "Add seeds to a crawl, also while it runs.", "URL...", "seine add docs https://example.com/blog/") =>
        files = AddOption<string[]>("--seeds", "A file of URLs or bare domains; - is standard input. Repeatable.", "FILE");

    protected override async Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed)
    {
        var count = await crawl.AddSeedsAsync(values, parsed.GetValue(files), problem => Messages.Warn($"{problem}"));
        Messages.Say(count > 0
            ? $"Added {TerminalText.Count(count, "seed")}. A crawl that has stopped fetches them when it is run again."
            : throw new InputException("Give a URL, or a file of them with --seeds."));
    }
}
