using System.Text.Json;
using Seine.Catalog;
using Seine.Freshness;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Output;

/// <summary>A folder's status, for a person and for a script.</summary>
internal static class StatusReport
{
    private const int HostsShown = 5;

    public static string StateOf(CrawlStatus status) =>
        status.IsPaused ? "paused"
        : status.IsRunning ? "running"
        : status.LastRun?.Ending is { } ending ? SnakeCase(ending)
        : status.LastRun is null ? "new" : "killed";

    public static string Line(string label, string text) => $"{label,-11} {text}";

    public static IEnumerable<string> Lines(CrawlStatus status, FreshnessReport? freshness = null)
    {
        static string Breakdown<T>(IReadOnlyDictionary<T, long> counts) => $"{counts.Values.Sum():N0}"
            + (counts.Count == 0 ? "" : $" ({string.Join(", ", counts.Select(count => $"{count.Key}: {count.Value:N0}"))})");

        yield return Line("Pages", Breakdown(status.Statuses) + (status.Hosts > 1 ? $" from {Count(status.Hosts, "host")}" : ""));
        yield return Line("Duplicates", $"{status.Duplicates:N0}");
        if (status.Failures.Count > 0)
        {
            yield return Line("Failed", Breakdown(status.Failures));
        }

        if (status.Skipped.Count > 0)
        {
            yield return Line("Skipped", Breakdown(status.Skipped));
        }

        if (status.Queued > 0)
        {
            yield return Line("Queued", $"{status.Queued:N0}");
        }

        foreach (var (host, reason) in status.HostsSetAside.Take(HostsShown))
        {
            yield return Line("Set aside", $"{host}: {reason}");
        }

        if (status.HostsSetAside.Count > HostsShown)
        {
            yield return Line("Set aside", "more hosts, which 'seine status --json' lists");
        }

        if (freshness is not null)
        {
            var (age, grace) = (Durations.Rough(freshness.Age), Durations.Exact(freshness.Goal.Grace));
            var visits = Count((long)Math.Ceiling(freshness.VisitsPerDay), "visit");
            yield return Line("Freshness", $"{freshness.Freshness * 100:0.#}% expected, at a mean age of {age}");
            yield return Line(
                "Budget", $"{visits} a day would keep {freshness.Goal.Confidence * 100:0.#}% current to within {grace}");
        }

        yield return Line("Archive", Sizes.Rough(status.ArchiveBytes));
        if (status.LastRun is { } run)
        {
            var time = Durations.Rough(run.SavedAt - run.StartedAt);
            yield return Line(
                status.IsRunning ? "This run" : "Last run",
                $"{Count(run.Requests, "request")} and {Sizes.Rough(run.Bytes)} in {time} ({run.RequestsPerSecond:N1}/s)");
        }
    }

    /// <summary>Each cause with its count, an example and the way out.</summary>
    public static IEnumerable<string> Warnings(IReadOnlyList<CrawlWarning> warnings) => warnings.Count == 0 ? [] : warnings
        .SelectMany(warning =>
            (string[])[$"  {warning.Code}: {CountOf(warning)}, such as {warning.Example}", $"    {warning.Advice}"])
        .Prepend("May be missing:");

    public static void PrintJson(CrawlStatus status, FreshnessReport? freshness = null) => StandardOutput.Json(json =>
    {
        json.WriteString("state", StateOf(status));
        json.WriteNumber("pages", status.Pages);
        json.WriteNumber("duplicates", status.Duplicates);
        json.WriteNumber("errors", status.Errors);
        json.WriteNumber("queued", status.Queued);
        json.WriteNumber("parked", status.Parked);
        json.WriteNumber("hosts", status.Hosts);
        json.WriteNumber("archive_bytes", status.ArchiveBytes);
        WriteCounts(json, "statuses", status.Statuses);
        WriteCounts(json, "failures", status.Failures);
        WriteCounts(json, "skipped", status.Skipped);
        json.WriteNumberOrNull("expected_freshness", freshness?.Freshness);
        json.WriteNumberOrNull("expected_age_seconds", freshness?.Age.TotalSeconds);
        json.WriteNumberOrNull("visits_per_day_needed", freshness?.VisitsPerDay);
        WriteWarnings(json, status.Warnings);
        json.WriteStartObject("hosts_set_aside");
        status.HostsSetAside.ToList().ForEach(host => json.WriteString(host.Key, host.Value));
        json.WriteEndObject();
        if (status.LastRun is { } run)
        {
            json.WriteStartObject("last_run");
            json.WriteString("started_at", Times.Rfc3339(run.StartedAt));
            json.WriteString("saved_at", Times.Rfc3339(run.SavedAt));
            json.WriteNumber("requests", run.Requests);
            json.WriteNumber("bytes", run.Bytes);
            json.WriteNumber("requests_per_second", Math.Round(run.RequestsPerSecond, 2));
            json.WriteEndObject();
        }
    });

    public static void WriteWarnings(Utf8JsonWriter json, IReadOnlyList<CrawlWarning> warnings) =>
        json.WriteObjects("warnings", warnings, warning =>
        {
            json.WriteString("code", warning.Code);
            json.WriteNumber("count", warning.Count);
            json.WriteString("example", warning.Example);
            json.WriteString("advice", warning.Advice);
        });

    private static string CountOf(CrawlWarning warning) =>
        Count(warning.Count, warning.Code == SharedGap.Unchecked ? "folder" : "URL");

    private static void WriteCounts<T>(Utf8JsonWriter json, string name, IReadOnlyDictionary<T, long> counts)
    {
        json.WriteStartObject(name);
        counts.ToList().ForEach(count => json.WriteNumber($"{count.Key}", count.Value));
        json.WriteEndObject();
    }
}
