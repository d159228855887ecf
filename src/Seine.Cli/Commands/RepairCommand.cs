using System.CommandLine;
using Seine.Cli.Output;
using Seine.Redis;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Commands;

internal sealed class RepairCommand : SeineCommand
{
    private readonly Argument<string[]> folders;
    private readonly RedisFlags shared;
    private readonly Option<bool> json;

    public RepairCommand() : base(
        "repair", "Put back what Redis lost of a shared crawl, from its workers' folders.",
        "seine repair w1 w2 w3 --redis localhost:6379 --name news")
    {
        folders = AddArgument<string[]>("DIR", "The folders. They are only read, and their workers may be running.");
        (shared, json) = (new RedisFlags(this), AddJsonFlag());
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var crawl = shared.Read(parsed)
            ?? throw new InputException("Name the crawl to repair with --redis HOST:PORT --name NAME.");
        var repair = await RedisCrawl.RepairAsync(crawl, parsed.GetValue(folders) ?? [], interrupted);
        Messages.Say($"Queued {Count(repair.Queued, "URL")} and marked {Count(repair.MarkedDone, "page")} as fetched.");
        if (parsed.GetValue(json))
        {
            StandardOutput.Json(line =>
            {
                line.WriteNumber("queued", repair.Queued);
                line.WriteNumber("marked_done", repair.MarkedDone);
            });
        }

        return ExitCode.Done;
    }
}
