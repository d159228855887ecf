using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;

namespace Seine.Cli.Commands;

internal sealed class StatusCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Option<bool> json;

    public StatusCommand() : base("status", "Show a crawl's counts, rates and errors, also while it runs.", "seine status docs") =>
        (folder, json) = (AddFolderArgument(), AddJsonFlag());

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var status = crawl.Status();
        if (parsed.GetValue(json))
        {
            StatusReport.PrintJson(status);
        }
        else
        {
            StandardOutput.Line(string.Join('\n', StatusReport.Lines(status).Prepend($"State       {StatusReport.StateOf(status)}")));
        }

        return Task.FromResult(ExitCode.Done);
    }
}
