using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Watching;

/// <summary>How long the watch service runs.</summary>
public enum WatchMode
{
    /// <summary>Until it is stopped.</summary>
    Continuous,

    /// <summary>It checks what is due, delivers the alerts and ends.</summary>
    Once,

    /// <summary>The same, for every watched page, due or not.</summary>
    All,
}

/// <summary>What one run of the watch service did.</summary>
public sealed record WatchSummary
{
    internal WatchSummary(int watches, long checks, long alerts, CrawlStatus status) =>
        (Watches, Checks, Alerts, Status) = (watches, checks, alerts, status);

    /// <summary>The watches in the folder.</summary>
    public int Watches { get; }

    /// <summary>The times that a page was queued, each for all the watches on it.</summary>
    public long Checks { get; }

    /// <summary>The alerts that were raised.</summary>
    public long Alerts { get; }

    /// <summary>The folder afterwards.</summary>
    public CrawlStatus Status { get; }
}

/// <summary>What a watch would see of its page now.</summary>
public sealed record WatchPreview
{
    internal WatchPreview(
        string url, string? title, string text, IReadOnlyList<string> entries, int relevance, string? problem) =>
        (Url, Title, Text, Entries, Relevance, Problem) = (url, title, text, entries, relevance, problem);

    /// <summary>The page, after any redirects.</summary>
    public string Url { get; }

    /// <summary>Its title, if it has one.</summary>
    public string? Title { get; }

    /// <summary>The main text, or what the selector picks with one element a line, less what is ignored.</summary>
    public string Text { get; }

    /// <summary>The entries' URLs, if the page is a feed.</summary>
    public IReadOnlyList<string> Entries { get; }

    /// <summary>What the page would score if it were new, or 0 if it would raise no alert.</summary>
    public int Relevance { get; }

    /// <summary>Why there is nothing to see, or null.</summary>
    public string? Problem { get; }
}

/// <summary>Runs a folder's watches.</summary>
public static class Watcher
{
    private const int MostRedirects = 10;

    /// <summary>
    /// Checks the watched pages and delivers their alerts. Cancelling is one more way to end, and throws nothing.
    /// </summary>
    /// <param name="options">Start from <see cref="CrawlOptions.Remembered"/>.</param>
    /// <exception cref="InputException">The folder or an option cannot be used.</exception>
    /// <exception cref="SeineException">The folder cannot be written.</exception>
    public static async Task<WatchSummary> RunAsync(
        CrawlOptions options, WatchMode mode = WatchMode.Continuous, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        using var list = WatchList.Open(options.Folder);
        WatchJob? job = null;
        var status = await Crawler.RunAsync(
            options, (parts, _) => (job = new WatchJob(parts, list, mode)).StartAsync(), cancellation)
            .ConfigureAwait(false);
        return new WatchSummary(job!.Watches, job.Checks, job.Outbox.Posted, status);
    }

    /// <summary>
    /// Fetches a watch's page once, without a browser or credentials, and stores nothing. The watch need not have been added.
    /// </summary>
    /// <exception cref="InputException">A setting of the watch cannot be used.</exception>
    public static async Task<WatchPreview> PreviewAsync(
        Watch watch, CrawlOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(watch);
        ArgumentNullException.ThrowIfNull(options);
        watch = watch.Checked();
        var (plan, url) = (new CrawlPlan(options), WebUrl.FromHref(watch.Url));
        var reader = new ResponseReader(plan.Parsing, plan.Cleaner, compression: 0);
        var fetcher = new HttpFetcher(options.Fetch, new() { ProxyAuth = options.Credentials.ProxyAuth }, options.Time);
        await using var closing = fetcher.ConfigureAwait(false);
        fetcher.AddSeed(url, withCredentials: false);
        for (var hop = 0; hop <= MostRedirects; hop++)
        {
            if (plan.Bans(new Candidate(url)) is { } ban)
            {
                return Nothing(url, ban.Detail);
            }

            var result = await fetcher.FetchAsync(new FetchRequest(url) { PublicOnly = !watch.MayReachPrivate }, cancellation)
                .ConfigureAwait(false);
            using var response = result.Response;
            var capture = reader.Read(new Candidate(url, Depth: 1), result);
            if (capture.RedirectTo is null)
            {
                return capture.Answer is { Status: < 300 }
                    ? Describe(watch, capture, plan.Cleaner)
                    : Nothing(url, capture.Error?.Detail ?? $"it answers with status {capture.Answer?.Status}");
            }

            url = capture.RedirectTo;
        }

        return Nothing(url, $"it lies behind more than {MostRedirects} redirects");
    }

    private static WatchPreview Nothing(WebUrl url, string problem) => new(url.Href, null, "", [], 0, problem);

    private static WatchPreview Describe(Watch watch, Capture capture, UrlCleaner cleaner)
    {
        var (url, lens, entries) = (capture.Candidate.Url, new Lens(watch), FeedEntries.Of(capture, cleaner));
        return (Lens.Look(capture, [lens])[lens.Id]
            ?? (entries is null ? null : new View(capture.Content?.Title, ""))) is { } view
            ? new WatchPreview(
                url.Href, view.Title, view.Text, entries?.ConvertAll(entry => entry.Url.Href) ?? [],
                new News(Alerts.AlertKind.New, url.Href, capture.At, view, null, !lens.HasSelector)
                    .AlertFor(watch)?.Relevance ?? 0, null)
            : Nothing(url, "the selector matches nothing on the page");
    }
}
