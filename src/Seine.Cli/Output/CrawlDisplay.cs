using Seine.Catalog;
using Seine.Crawling;
using Seine.Sharing;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Output;

/// <summary>Runs a crawl with live progress, and closes with what came of it and what to run next.</summary>
internal static class CrawlDisplay
{
    private const int SeedsExplained = 3;

    private static readonly TimeSpan RateWindow = TimeSpan.FromSeconds(5);

    /// <summary>Returns the exit code.</summary>
    public static async Task<int> RunAsync(CrawlOptions options, bool json, CancellationToken interrupted)
    {
        var recent = new Queue<CrawlProgress>();
        var status = await Crawler.RunAsync(
            options with { OnNotice = Messages.Say, OnProgress = progress => Show(progress, recent) }, interrupted);
        if (json)
        {
            StatusReport.PrintJson(status);
        }

        var ending = status.LastRun?.Ending;
        var leftToOthers = status.Membership is { Successes: > 0 } || status.Skipped.ContainsKey(ShardsFeature.Code);
        if (status.Successes == 0 && ending == CrawlEnding.Finished && !leftToOthers)
        {
            Messages.Error(WhyNothing(options));
            Warn(status);
            return ExitCode.Failed;
        }

        Summarise(status, Quote(options.Folder));
        return ending == CrawlEnding.Interrupted ? ExitCode.Interrupted : ExitCode.Done;
    }

    /// <summary>Notices and progress for a run that revisits pages, where their number says nothing.</summary>
    public static CrawlOptions WithVisitProgress(CrawlOptions options) => options with
    {
        OnNotice = Messages.Say,
        OnProgress = now =>
        {
            if (now.Queued > 0 || Messages.IsTerminal)
            {
                Messages.Progress($"{now.Queued:N0} to visit  {Sizes.Rough(now.Bytes)}");
            }
        },
    };

    private static void Show(CrawlProgress now, Queue<CrawlProgress> recent)
    {
        recent.Enqueue(now);
        while (recent.Count > 2 && now.Elapsed - recent.Peek().Elapsed > RateWindow)
        {
            recent.Dequeue();
        }

        var then = recent.Peek();
        var rate = now == then ? 0 : (now.Pages - then.Pages) / (now.Elapsed - then.Elapsed).TotalSeconds;
        Messages.Progress(
            $"{Count(now.Pages, "page")}  {rate.ToString(rate < 10 ? "N1" : "N0", null)}/s  {now.Queued:N0} queued  "
            + $"{Sizes.Rough(now.Bytes)}  {Count(now.Duplicates, "duplicate")}  {Count(now.Errors, "error")}");
    }

    /// <summary>How the run ended, and how to go on.</summary>
    public static string Headline(CrawlStatus status)
    {
        var (headline, advice) = status.LastRun?.Ending switch
        {
            CrawlEnding.MaxPages when status.Membership is not null =>
                ("Stopped at --max-pages", " Raise it with --change-settings to go on."),
            CrawlEnding.MaxPages => ("Stopped at --max-pages", " Raise --max-pages to go on."),
            CrawlEnding.MaxTime => ("Stopped at --max-time", " Run the same command to go on."),
            CrawlEnding.Interrupted => ("Interrupted", " Run the same command to go on."),
            _ => (Finished(status), ""),
        };
        return $"{headline}.{advice}";
    }

    /// <summary>"Finished" is said only where nothing is known to be missing.</summary>
    public static string Finished(CrawlStatus status) => status.Warnings.Count > 0 ? "Ended with gaps" : "Finished";

    public static void Warn(CrawlStatus status) => StatusReport.Warnings(status.Warnings).ToList().ForEach(Messages.Say);

    private static void Summarise(CrawlStatus status, string folder)
    {
        Messages.Say(Headline(status));
        StatusReport.Lines(status).ToList().ForEach(line => Messages.Say($"  {line}"));
        Warn(status);
        (string Command, string Purpose, bool Applies)[] next =
        [
            ($"merge {folder} OTHER... -o ALL", "one folder from those of all workers", status.Membership is not null),
            ($"export {folder} --unique", "each distinct page as JSON Lines", true),
            ($"dupes {folder}", "the pages that repeat another", status.Duplicates > 0),
            ($"export {folder} --status 4xx,5xx,failed", "what went wrong, and what links to it", status.Errors > 0),
            ($"explain {folder} URL", "why a URL was or was not fetched", true),
        ];
        var shown = Array.FindAll(next, step => step.Applies);
        var width = shown.Max(step => step.Command.Length);
        Messages.Say("Next:");
        Array.ForEach(shown, step => Messages.Say($"  seine {step.Command.PadRight(width)}  # {step.Purpose}"));
    }

    private static string WhyNothing(CrawlOptions options)
    {
        using var crawl = CrawlFolder.Open(options.Folder);
        var causes = crawl.Seeds().Take(SeedsExplained).Select(seed => Trace(crawl, seed));
        return $"No seed could be fetched.{string.Concat(causes.Select(cause => $"\n  {cause.Url}: {cause.Reason.Detail}"))}";
    }

    /// <summary>Follows a seed's redirects to where they came to nothing.</summary>
    private static Explanation Trace(CrawlFolder crawl, string url)
    {
        HashSet<string> passed = [];
        var explanation = crawl.Explain(url);
        while (explanation.Page?.RedirectTo is { } target && passed.Add(target))
        {
            explanation = crawl.Explain(target);
        }

        return explanation;
    }
}
