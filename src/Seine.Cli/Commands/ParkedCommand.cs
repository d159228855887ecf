using System.CommandLine;
using Seine.Cli.Output;
using Seine.Steering;

namespace Seine.Cli.Commands;

internal sealed class ParkedCommand : SteeringCommand
{
    private readonly Option<bool> requeue;
    private readonly Option<bool> json;

    public ParkedCommand() : base(
        "parked", "List the URLs that have used up their attempts, or queue them again.", values: null,
        "seine parked docs", "seine parked docs --requeue")
    {
        requeue = AddOption<bool>("--requeue", "Give them, and the hosts that were set aside, a fresh start.");
        json = AddJsonFlag();
    }

    protected override async Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed)
    {
        if (parsed.GetValue(requeue))
        {
            Messages.Say($"Requeued {TerminalText.Count(await crawl.RequeueParkedAsync(), "URL")}.");
        }
        else if (parsed.GetValue(json))
        {
            await foreach (var parked in crawl.ParkedAsync())
            {
                StandardOutput.Json(line =>
                {
                    line.WriteString("url", parked.Url);
                    line.WriteNumber("attempts", parked.Attempts);
                    line.WriteString("reason", parked.Reason);
                });
            }
        }
        else
        {
            var all = crawl.ParkedAsync().ToBlockingEnumerable();
            Tables.Print(
                ["URL", "Attempts", "Reason"], all.Select(parked => new[] { parked.Url, $"{parked.Attempts}", parked.Reason }));
        }
    }
}
