using Microsoft.Extensions.Logging;
using Seine.Catalog;
using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>Runs a program's hooks on each page: those that judge its links, and those that read it.</summary>
internal sealed partial class PageHooks(CrawlContext context) : ICrawlHooks
{
    private const int LongestMessage = 1_000;

    private static readonly Reason Filtered = new(SkipLog.Filtered, "the program's Follow hook refused the links to it");

    private readonly CrawlOptions options = context.Options;
    private readonly ItemStore store = new(context.Database);
    private readonly RecentCache<WebUrl, double> bestRanks = new(100_000);

    private readonly (string Name, Func<FetchedPage, Task> ReadAsync)[] readers =
    [
        .. context.Options.OnPage is { } onPage ? [(nameof(CrawlOptions.OnPage), onPage)]
            : Array.Empty<(string, Func<FetchedPage, Task>)>(),
        .. context.Options.Analysers.Select(analyser => (analyser.Name, (Func<FetchedPage, Task>)analyser.AnalyseAsync)),
    ];

    public static string Describe(string hook, Exception error) =>
        $"{hook} threw {error.GetType().Name}: {error.Message[..Math.Min(error.Message.Length, LongestMessage)]}";

    /// <summary>A page whose reader fails still leads on. One whose links could not be judged does not.</summary>
    public async ValueTask<Revision?> ReviseAsync(Capture capture, CancellationToken cancellation)
    {
        var (hook, links) = (nameof(options.Follow), (IReadOnlyList<Outlink>)[]);
        VisitWriter? writer = null;
        try
        {
            var followed = options.Follow is { } follow ? [.. capture.Links.Select(link => Judge(capture, link, follow))]
                : capture.Links;
            hook = nameof(options.Rank);
            (links, writer) = (followed, options.Rank is { } rank ? Rank(capture.Candidate, followed, rank) : null);
            // A script shell may carry its data as JSON.
            var isReadable = (capture.IsSuccess && capture.IsGood) || capture.Error?.Code == Problems.NeedsBrowser;
            var page = readers.Length > 0 && isReadable && capture.Candidate.Role == UrlRole.Page
                ? new FetchedPage(capture, cancellation)
                : null;
            List<(string Hook, List<StoredItem> Items)> emitted = [];
            foreach (var reader in capture.IsPage && (capture.IsGood || isReadable) ? readers : [])
            {
                hook = reader.Name;
                emitted.Add(
                    (hook, page is null ? [] : await page.RunAsync(reader.ReadAsync, options.Fetch.Deadline, options.Time)));
            }

            return new(capture with { Links = links },
                writer + (visit => Store(capture.Candidate, visit, emitted, page?.Enqueued ?? [])));
        }
        catch (Exception error)
        {
            // A hook that shares the crawl's token may see the cancellation first. Its page has not failed, and is fetched again.
            if (error is OperationCanceledException
                && (cancellation.IsCancellationRequested || context.Interrupted.IsCancellationRequested))
            {
                await Task.Delay(Timeout.InfiniteTimeSpan, cancellation);
            }

            if (options.Logger is { } logger)
            {
                Threw(logger, error, hook, capture.Candidate.Url.Href);
            }

            return new(capture with { Links = links, Error = new(Reason.HookFailed, Describe(hook, error)) }, writer);
        }
    }

    [LoggerMessage(7, LogLevel.Error, "{Hook} threw on {Url}.")]
    private static partial void Threw(ILogger logger, Exception error, string hook, string url);

    private static bool IsAskedAbout(Outlink link) => link.Kind is not (OutlinkKind.Redirect or OutlinkKind.Sitemap);

    private static Outlink Judge(Capture capture, Outlink link, Func<FoundLink, bool> follow) =>
        !IsAskedAbout(link) || FoundLink.EachLabel(capture.Candidate, link).Any(follow) ? link
            : link with { Refusal = link.Refusal ?? Filtered };

    /// <summary>Any number, squeezed in order between -1 and a seed's 0.</summary>
    private static double PriorityOf(double rank) => double.IsNaN(rank)
        ? throw new InputException("A rank must be a number, which NaN is not.")
        : -0.5 + (Math.Sign(rank) * Math.Log(1 + Math.Min(Math.Abs(rank), double.MaxValue)) / 1_500);

    private VisitWriter Rank(Candidate from, IReadOnlyList<Outlink> links, Func<FoundLink, double> rank)
    {
        var priorities = links.Where(link => link.Refusal is null)
            .Select(link =>
                (link.Url, IsAskedAbout(link) ? FoundLink.EachLabel(from, link).Select(rank).Max(PriorityOf) : from.Priority))
            .ToList();
        return _ =>
        {
            foreach (var (url, priority) in priorities)
            {
                if (context.Follower.AdmittedId(url) is not null && !(bestRanks.TryGet(url, out var best) && best >= priority))
                {
                    bestRanks.Set(url, priority);
                    context.Follower.Prioritise(url, priority);
                }
            }
        };
    }

    private void Store(
        Candidate from, StoredVisit visit, List<(string Hook, List<StoredItem> Items)> emitted, IEnumerable<WebUrl> enqueued)
    {
        foreach (var (hook, items) in visit.IsCurrent ? emitted : [])
        {
            store.Replace(visit.UrlId, hook, items);
        }

        foreach (var url in enqueued)
        {
            context.Follower.Request(from, url);
        }
    }
}
