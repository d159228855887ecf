using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Commands;

namespace Seine.Cli.Watching;

/// <summary>One of the commands under <c>seine watch</c>.</summary>
internal abstract class WatchCommand : SeineCommand
{
    private readonly Argument<string> folder;

    protected WatchCommand(string name, string description, params string[] examples) : base(name, description, examples) =>
        folder = AddFolderArgument();

    public static string DefaultOwner => Environment.UserName is [_, ..] name ? name : "me";

    public static Command Group() => new("watch", "Keep standing interests in pages and feeds, and get alerts.")
    {
        new AddWatchCommand(), new ListCommand(), new RunCommand(), new InboxCommand(), new RemoveWatchCommand(),
        new EditWatchCommand(), new PreviewCommand(), new NotifyCommand(), new SmtpCommand(), new ImportWatchesCommand(),
        new ExportWatchesCommand(),
    };

    protected string Folder(ParseResult parsed) => parsed.GetRequiredValue(folder);

    /// <summary>For the commands that must not make a folder out of a typing error.</summary>
    protected string ExistingFolder(ParseResult parsed)
    {
        new FolderLayout(Folder(parsed)).RequireCrawl();
        return Folder(parsed);
    }

    protected Option<string?> AddOwnerOption(string description) => AddOption<string?>("--owner", description, "NAME");
}
