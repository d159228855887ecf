using System.CommandLine;
using Seine.Cli.Output;
using Seine.Steering;

namespace Seine.Cli.Commands;

internal sealed class DeleteCommand : SteeringCommand
{
    private readonly Option<bool> confirmed;

    public DeleteCommand() : base("delete", "Stop a crawl and delete it.", values: null, "seine delete docs --yes") =>
        confirmed = AddOption<bool>("--yes", "Needed for a folder, whose archive goes too.");

    protected override async Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed)
    {
        if (crawl is FolderControl && !parsed.GetValue(confirmed))
        {
            throw new InputException("This deletes the folder's WARC files and catalog for good. Add --yes to go ahead.");
        }

        await crawl.DeleteAsync();
        Messages.Say("Deleted.");
    }
}
