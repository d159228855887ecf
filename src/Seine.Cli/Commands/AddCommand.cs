using System.CommandLine;
using Seine.Cli.Output;
using Seine.Inputs;
using Seine.Steering;
using Seine.Urls;

namespace Seine.Cli.Commands;

internal sealed class AddCommand : SteeringCommand
{
    private readonly Option<string[]> files;

    public AddCommand() : base(
        "add", "Add seeds to a crawl, also while it runs.", "URL...", "seine add docs https://example.com/blog/") =>
        files = AddOption<string[]>("--seeds", "A file of URLs or bare domains; - is standard input. Repeatable.", "FILE");

    protected override async Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed)
    {
        var listed = (parsed.GetValue(files) ?? [])
            .SelectMany(path => SeedFile.Read(path, problem => Messages.Warn($"{problem}")));
        var seeds = values.Select(SeedUrl.Read).Concat(listed.Select(seed => new SeedUrl(seed.Url, seed.GuessedScheme))).ToList();
        await crawl.AddSeedsAsync(
            seeds.Count > 0 ? seeds : throw new InputException("Give a URL, or a file of them with --seeds."));
        Messages.Say(
            $"Added {TerminalText.Count(seeds.Count, "seed")}. A crawl that has stopped fetches them when it is run again.");
    }
}
