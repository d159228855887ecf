using System.CommandLine;
using Seine.Steering;

namespace Seine.Cli.Commands;

/// <summary>A command that steers one crawl.</summary>
internal abstract class SteeringCommand : SeineCommand
{
    private readonly Argument<string[]> words;

    /// <param name="values">What follows the folder, if anything does, as help names it.</param>
    protected SteeringCommand(string name, string description, string? values, params string[] examples)
        : base(name, description, examples)
    {
        words = AddArgument<string[]>($"DIR {values}".Trim(), "The crawl folder" + (values is null ? "." : ", and then the rest."));
        words.Arity = values is null ? ArgumentArity.ZeroOrOne : ArgumentArity.ZeroOrMore;
    }

    protected abstract Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed);

    protected sealed override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var given = parsed.GetValue(words) ?? [];
        await using var crawl = CrawlControl.Open(given.FirstOrDefault() ?? throw new InputException("Name the crawl's folder."));
        await SteerAsync(crawl, given[1..], parsed);
        return ExitCode.Done;
    }
}
