using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Freshness;

namespace Seine.Cli.Commands;

internal sealed class DiffCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Argument<string> url;
    private readonly Option<bool> list;
    private readonly Option<long?> from;
    private readonly Option<long?> to;
    private readonly Option<bool> full;
    private readonly Option<bool> json;

    public DiffCommand() : base(
        "diff", "Show the words that changed in a page.",
        "seine diff docs https://example.com/docs/faq", "seine diff docs https://example.com/docs/faq --list")
    {
        (folder, url) = (AddFolderArgument(), AddArgument<string>("URL", "The page."));
        list = AddOption<bool>("--list", "List the page's versions.");
        from = AddOption<long?>("--from", "The older version. [default: the one before]", "VERSION");
        to = AddOption<long?>("--to", "The newer version. [default: the last]", "VERSION");
        full = AddOption<bool>("--full", "Show the unchanged text too.");
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var diff = crawl.Diff(parsed.GetRequiredValue(url), parsed.GetValue(from), parsed.GetValue(to));
        if (parsed.GetValue(list))
        {
            ChangeReport.Print(crawl.Versions(diff.To.Url), parsed.GetValue(json), withIds: true);
        }
        else if (diff.From is null && parsed.GetValue(to) is null && !parsed.GetValue(full))
        {
            Messages.Say($"Only one version of {diff.To.Url} is kept, so nothing differs. --full shows it.");
        }
        else if (parsed.GetValue(json))
        {
            ChangeReport.PrintJson(diff);
        }
        else
        {
            ChangeReport.Print(diff, parsed.GetValue(full));
        }

        return Task.FromResult(ExitCode.Done);
    }
}
