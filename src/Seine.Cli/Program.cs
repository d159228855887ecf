using System.CommandLine;
using System.Globalization;
using Seine.Cli;
using Seine.Cli.Commands;
using Seine.Cli.Watching;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var seine = new Command("seine", "Crawls sites politely, keeps each thing once and notices when it changes.")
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
};

return await CommandRunner.RunAsync(seine, args);
