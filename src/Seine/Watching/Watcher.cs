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
/// <param name="Checks">The times that a page was queued, each for all the watches on it.</param>
public sealed record WatchSummary(int Watches, long Checks, long Alerts, CrawlStatus Status);

/// <summary>What a watch would see of its page now.</summary>
/// <param name="Url">The page, after any redirects.</param>
/// <param name="Text">The main text, or what the selector picks with one element a line, less what is ignored.</param>
/// <param name="Entries">The entries' URLs, if the page is a feed.</param>
/// <param name="Relevance">What the page would score if it were new, or 0 if it would raise no alert.</param>
/// <param name="Problem">Why there is nothing to see, or null.</param>
public sealed record WatchPreview(
    string Url, string? Title, string Text, IReadOnlyList<string> Entries, int Relevance, string? Problem);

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
