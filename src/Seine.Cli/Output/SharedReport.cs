using Seine.Redis;
using Seine.Redis.Workers;
using Seine.Sharing;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Output;

/// <summary>A shared crawl's status, for a person and for a script.</summary>
internal static class SharedReport
{
    public static async Task PrintAsync(SharingOptions crawl, bool json, CancellationToken interrupted)
    {
        await using var shared = await RedisCrawl.ConnectAsync(crawl, interrupted);
        var status = await shared.StatusAsync();
        Action<SharedStatus> print = json ? PrintJson : Print;
        print(status);
    }

    private static string StateOf(SharedStatus status) =>
        status.IsPaused ? "paused" : Running(status) > 0 ? "running" : status.IsFinished ? "finished" : "stopped";

    private static int Running(SharedStatus status) => status.Workers.Count(worker => worker.State == WorkerState.Running);

    private static void Print(SharedStatus status)
    {
        static void Line(string label, string text) => StandardOutput.Line(StatusReport.Line(label, text));

        Line("State", StateOf(status));
        Line("Pages", $"{status.Pages:N0} from {Count(status.Hosts, "host")} ({status.PagesPerSecond:N1}/s)");
        Line("Duplicates", $"{status.Workers.Sum(worker => worker.Duplicates):N0}");
        Line("Queued", $"{status.Queued:N0}, and {status.Leased:N0} leased");
        Line("Parked", $"{status.Parked:N0}");
        status.HostsSetAside.ToList().ForEach(host => Line("Set aside", $"{host.Key}: {host.Value}"));
        Line("Workers", $"{Running(status)} running");
        StandardOutput.Flush();
        Tables.Print(
            ["Worker", "State", "Pages", "Rate", "Errors"],
            status.Workers.Select(worker => new[]
            {
                worker.Name,
                SnakeCase(worker.State) + (worker.State == WorkerState.Running ? "" : $" {Durations.Rough(worker.Silence)} ago"),
                $"{worker.Pages:N0}", $"{worker.PagesPerSecond:N1}/s", $"{worker.Errors:N0}",
            }));
        StatusReport.Warnings(status.Warnings).ToList().ForEach(StandardOutput.Line);
    }

    private static void PrintJson(SharedStatus status) => StandardOutput.Json(json =>
    {
        json.WriteString("state", StateOf(status));
        json.WriteNumber("pages", status.Pages);
        json.WriteNumber("pages_per_second", Math.Round(status.PagesPerSecond, 2));
        json.WriteNumber("duplicates", status.Workers.Sum(worker => worker.Duplicates));
        json.WriteNumber("errors", status.Workers.Sum(worker => worker.Errors));
        json.WriteNumber("queued", status.Queued);
        json.WriteNumber("leased", status.Leased);
        json.WriteNumber("parked", status.Parked);
        json.WriteNumber("hosts", status.Hosts);
        json.WriteNumber("shards", status.Shards);
        StatusReport.WriteWarnings(json, status.Warnings);
        json.WriteStartObject("hosts_set_aside");
        status.HostsSetAside.ToList().ForEach(host => json.WriteString(host.Key, host.Value));
        json.WriteEndObject();
        json.WriteObjects("workers", status.Workers, worker =>
        {
            json.WriteString("name", worker.Name);
            json.WriteString("state", SnakeCase(worker.State));
            json.WriteNumber("silent_seconds", Math.Round(worker.Silence.TotalSeconds, 1));
            json.WriteNumber("pages", worker.Pages);
            json.WriteNumber("pages_per_second", Math.Round(worker.PagesPerSecond, 2));
            json.WriteNumber("duplicates", worker.Duplicates);
            json.WriteNumber("errors", worker.Errors);
            json.WriteNumber("bytes", worker.Bytes);
        });
    });
}
