using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Freshness;
using Seine.Units;

namespace Seine.Cli.Commands;

internal sealed class ChangesCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Option<TimeSpan?> since;
    private readonly Option<bool> all;
    private readonly Option<ChangeKind?> kind;
    private readonly Option<bool> json;

    public ChangesCommand() : base(
        "changes", "List the pages that the last recrawl found new, updated or gone.",
        "seine changes docs", "seine changes docs --since 7d --only updated --json")
    {
        folder = AddFolderArgument();
        since = AddOption("--since", "List the changes of this long a time instead.", "D", Durations.Parse);
        all = AddOption<bool>("--all", "List every change that is kept.");
        kind = AddChoice<ChangeKind>("--only", "List one kind of change.");
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var changes = crawl.ListChanges(new ChangeFilter
        {
            Since = parsed.GetValue(all) ? DateTimeOffset.MinValue : TimeProvider.System.GetUtcNow() - parsed.GetValue(since),
            Kind = parsed.GetValue(kind),
        });
        if (!changes.Any())
        {
            Messages.Say("No changes. 'seine recrawl' looks for them.");
        }

        ChangeReport.Print(changes, parsed.GetValue(json));
        return Task.FromResult(ExitCode.Done);
    }
}
