using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Freshness;

namespace Seine.Cli.Commands;

internal sealed class StatusCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly CurrencyFlags goal;
    private readonly Option<bool> json;

    public StatusCommand() : base("status", "Show a crawl's counts, errors and freshness, also while it runs.", "seine status docs") =>
        (folder, goal, json) = (AddFolderArgument(), new CurrencyFlags(this), AddJsonFlag());

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var (status, freshness) = (crawl.Status(), FreshnessReport.Of(crawl, goal.Read(parsed)));
        if (parsed.GetValue(json))
        {
            StatusReport.PrintJson(status, freshness);
        }
        else
        {
            StandardOutput.Line($"State       {StatusReport.StateOf(status)}");
            StandardOutput.Line(string.Join('\n', StatusReport.Lines(status, freshness)));
        }

        return Task.FromResult(ExitCode.Done);
    }
}
