using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Freshness;

namespace Seine.Cli.Commands;

internal sealed class StatusCommand : SeineCommand
{
    private readonly Argument<string?> folder;
    private readonly RedisFlags shared;
    private readonly GoalFlags goal;
    private readonly Option<bool> json;

    public StatusCommand() : base(
        "status", "Show a crawl's counts, errors and freshness, also while it runs.",
        "seine status docs", "seine status --redis localhost:6379 --name news")
    {
        folder = AddArgument<string?>("DIR", "The crawl folder, unless --redis is given.");
        folder.Arity = ArgumentArity.ZeroOrOne;
        (shared, goal, json) = (new RedisFlags(this), new GoalFlags(this), AddJsonFlag());
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        if (shared.Read(parsed) is { } redis)
        {
            await SharedReport.PrintAsync(
                parsed.GetValue(folder) is null ? redis : throw RedisFlags.TwoCrawls, parsed.GetValue(json), interrupted);
            return ExitCode.Done;
        }

        using var crawl = CrawlFolder.Open(parsed.GetValue(folder) ?? throw RedisFlags.NoCrawl);
        var (status, freshness) = (crawl.Status(), FreshnessReport.Of(crawl, goal.Read(parsed)));
        if (parsed.GetValue(json))
        {
            StatusReport.PrintJson(status, freshness);
        }
        else
        {
            StandardOutput.Line(StatusReport.Line("State", StatusReport.StateOf(status)));
            StandardOutput.Line(
                string.Join('\n', StatusReport.Lines(status, freshness).Concat(StatusReport.Warnings(status.Warnings))));
        }

        return ExitCode.Done;
    }
}
