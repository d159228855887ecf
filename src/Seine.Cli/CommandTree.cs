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
        new PauseCommand(),
        new ResumeCommand(),
        new AddCommand(),
        new ExcludeCommand(),
        new ParkedCommand(),
        new DeleteCommand(),
        new ExplainCommand(),
        new ExportCommand(),
        new SearchCommand(),
        new SurveyCommand(),
        new SitesCommand(),
        new VerifyCommand(),
        new MergeCommand(),
        new RepairCommand(),
        new DupesCommand(),
        new SimilarCommand(),
        new RecrawlCommand(),
        new ChangesCommand(),
        new DiffCommand(),
        new BudgetCommand(),
        new PruneCommand(),
        WatchCommand.Group(),
        new DedupCommand(),
        CopiesCommand.Group(),
        new ServeCommand(),
        UserCommand.Group(),
        new CompletionCommand(),
    };
}
