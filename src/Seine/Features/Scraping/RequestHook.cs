using Seine.Fetching;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>Lets <see cref="CrawlOptions.OnRequest"/> change each request on its way to the fetcher.</summary>
internal sealed class RequestHook(IFetcher inner, Action<CrawlRequest> change, TimeProvider time) : IFetcher
{
    public void AddSeed(WebUrl seed, bool withCredentials = true) => inner.AddSeed(seed, withCredentials);

    public ValueTask<Resolution> ResolveAsync(WebUrl url, CancellationToken cancellation, bool publicOnly = false) =>
        inner.ResolveAsync(url, cancellation, publicOnly);

    public Task<FetchResult> FetchAsync(FetchRequest request, CancellationToken cancellation)
    {
        // Another site's script would see the answer, so such a request gets no secret.
        if (request.IsThirdParty)
        {
            return inner.FetchAsync(request, cancellation);
        }

        // The first request of a turn starts on the crawl loop's thread, which a program's code must not hold up.
        return Task.Run(() => Change(request) switch
        {
            (var changed, null) => inner.FetchAsync(changed, cancellation),
            (_, var failure) => Task.FromResult(new FetchResult(time.GetUtcNow(), TimeSpan.Zero, null, failure)),
        });
    }

    /// <summary>The inner fetcher is its maker's to dispose of.</summary>
    public ValueTask DisposeAsync() => default;

    private (FetchRequest Request, FetchFailure? Failure) Change(FetchRequest request)
    {
        try
        {
            var seen = new CrawlRequest(request.Url.Href);
            change(seen);
            foreach (var (name, value) in seen.Headers)
            {
                HeaderField.Check(name, value);
            }

            return (request with { PrivateHeaders = [.. seen.Headers.Select(header => (header.Key, header.Value))] }, null);
        }
        catch (Exception error)
        {
            return (request, new(FailureKind.HookFailed, PageHooks.Describe(nameof(CrawlOptions.OnRequest), error)));
        }
    }
}
