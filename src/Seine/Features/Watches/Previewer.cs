using Seine.Alerts;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Watching;

/// <summary>Looks at a page as a watch would, outside any crawl.</summary>
internal static class Previewer
{
    public static async Task<WatchPreview> RunAsync(Watch watch, CrawlOptions options, CancellationToken cancellation)
    {
        watch = watch.Checked();
        var (plan, url) = (new CrawlPlan(options), WebUrl.FromHref(watch.Url));
        var reader = new ResponseReader(plan.Parsing, plan.Cleaner, compression: 0);
        var fetcher = new HttpFetcher(options.Fetch, new() { ProxyAuth = options.Credentials.ProxyAuth }, options.Time);
        await using var closing = fetcher.ConfigureAwait(false);
        fetcher.AddSeed(url, withCredentials: false);
        for (var hop = 0; hop <= WatchedPages.MostRedirects; hop++)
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

        return Nothing(url, $"it lies behind more than {WatchedPages.MostRedirects} redirects");
    }

    private static WatchPreview Nothing(WebUrl url, string problem) => new(url.Href, null, "", [], 0, problem);

    private static WatchPreview Describe(Watch watch, Capture capture, UrlCleaner cleaner)
    {
        var (url, filter, entries) = (capture.Candidate.Url, new ContentFilter(watch), FeedEntries.Of(capture, cleaner));
        var content = ContentFilter.Look(capture, [filter])[filter.Id] ?? (entries is null ? null : new FilteredContent(capture.Content?.Title, ""));
        if (content is null)
        {
            return Nothing(url, "the selector matches nothing on the page");
        }

        var alert = new PageEvent(AlertKind.New, url.Href, capture.At, content, withTitle: !filter.HasSelector).AlertFor(watch);
        return new WatchPreview(
            url.Href, content.Title, content.Text, entries?.ConvertAll(entry => entry.Url.Href) ?? [], alert?.Relevance ?? 0, null);
    }
}
