using Seine.Alerts;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Urls;

namespace Seine.Watching;

/// <summary>Looks at one page as a watch would, in a run that has no folder.</summary>
internal sealed class PreviewJob(CrawlContext context, Watch watch) : ICrawlJob
{
    private static readonly Reason TooFar = new(
        "too_many_redirects", $"it lies behind more than {WatchedPages.MostRedirects} redirects");

    /// <summary>If the run ends with no other, the redirects have gone round in a circle.</summary>
    public WatchPreview Preview { get; private set; } = Nothing(WebUrl.FromHref(watch.Url), TooFar.Detail);

    /// <summary>
    /// What a preview keeps of a crawl's options. A person is waiting for it, so it is asked once, and at once.
    /// </summary>
    public static CrawlOptions OptionsFrom(CrawlOptions crawl) => new()
    {
        Fetch = crawl.Fetch,
        Credentials = new() { ProxyAuth = crawl.Credentials.ProxyAuth },
        Exclude = crawl.Exclude,
        BlockDomains = crawl.BlockDomains,
        BlockLists = crawl.BlockLists,
        BlockExtensions = crawl.BlockExtensions,
        DropParameters = crawl.DropParameters,
        KeepParameters = crawl.KeepParameters,
        Delay = TimeSpan.Zero,
        Retries = 0,
        IgnoreRobots = true,
        IgnoreTraps = true,
        IsUnscoped = true,
    };

    public ValueTask StartAsync(CancellationToken cancellation)
    {
        var url = WebUrl.FromHref(watch.Url);
        context.Fetcher.AddSeed(url, withCredentials: false);
        return context.Frontier.ScheduleAsync([new Candidate(url, Depth: 1)]);
    }

    public Reason? Judge(Candidate candidate) => candidate.Redirects > WatchedPages.MostRedirects ? TooFar : null;

    public void Skip(Candidate candidate, Reason reason) => Preview = Nothing(candidate.Url, reason.Detail);

    public FetchRequest Prepare(Candidate candidate, FetchRequest request) =>
        request with { PublicOnly = !watch.MayReachPrivate };

    public IReadOnlyList<Outlink> LinksOf(Capture capture) => capture.RedirectTo is null || !capture.IsGood ? [] : capture.Links;

    public VisitWriter? Analyse(Capture capture)
    {
        var url = capture.Candidate.Url;
        Preview = capture is { RedirectTo: { } next, IsGood: true }
            ? Nothing(next, (context.Plan.Bans(new Candidate(next)) ?? TooFar).Detail)
            : capture.IsSuccess ? Describe(watch, capture, context.Plan.Cleaner)
            : Nothing(url, capture.Error?.Detail ?? $"it answers with status {capture.Answer?.Status}");
        return null;
    }

    private static WatchPreview Nothing(WebUrl url, string problem) => new(url.Href, null, "", [], 0, problem);

    private static WatchPreview Describe(Watch watch, Capture capture, UrlCleaner cleaner)
    {
        var (url, filter, entries) = (capture.Candidate.Url, new ContentFilter(watch), FeedEntries.Of(capture, cleaner));
        var content = ContentFilter.ApplyAll(capture, [filter])[filter.Id]
            ?? (entries is null ? null : new FilteredContent(capture.Content?.Title, ""));
        if (content is null)
        {
            return Nothing(url, "the selector matches nothing on the page");
        }

        var alert = new PageEvent(AlertKind.New, url.Href, capture.At, content, withTitle: !filter.HasSelector).AlertFor(watch);
        return new WatchPreview(
            url.Href, content.Title, content.Text, entries?.ConvertAll(entry => entry.Url.Href) ?? [],
            alert?.Relevance ?? 0, null);
    }
}
