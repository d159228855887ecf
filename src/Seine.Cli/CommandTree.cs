using System.CommandLine;
using Seine.Cli.Commands;
using Seine.Cli.Watching;

namespace Seine.Cli;

/// <summary>Every command, in the order in which help lists them.</summary>
internal static class CommandTree
{
    public static Command Build() => new("seine", "Crawls sites politely, keeps each thing once and notices when it changes.")
    {
        new DemoCommand(),
        new CrawlCommand(),
        new StatusCommand(),
        new ExportCommand(),
        new SearchCommand(),
        new ExplainCommand(),
        new VerifyCommand(),
        new DupesCommand(),
        new SimilarCommand(),
        new DedupCommand(),
        CopiesCommand.Group(),
        new RecrawlCommand(),
        new ChangesCommand(),
        new DiffCommand(),
        new BudgetCommand(),
        new PruneCommand(),
        WatchCommand.Group(),
        new SurveyCommand(),
        new SitesCommand(),
        new PauseCommand(),
        new ResumeCommand(),
        new AddCommand(),
        new ExcludeCommand(),
        new ParkedCommand(),
        new DeleteCommand(),
        new MergeCommand(),
        new RepairCommand(),
        new ServeCommand(),
        UserCommand.Group(),
        new CompletionCommand(),
    };
}
