using System.Runtime.CompilerServices;
using Seine.Catalog;

namespace Seine.Crawling;

/// <summary>Crawls. Running the same crawl in the same folder again resumes it, however the last run ended.</summary>
public static class Crawler
{
    /// <summary>
    /// Crawls, and yields each URL's outcome as soon as it is safely stored. A slow reader slows the crawl, and leaving the loop
    /// stops it cleanly. A page counts as delivered once the loop asks for the next. Those that were not, because of a break, an
    /// exception, a cancellation or a kill, are yielded by the next call on the folder. Duplicate groups are provisional until
    /// the crawl ends.
    /// </summary>
    /// <exception cref="InputException">An option, a seed or the folder cannot be used.</exception>
    /// <exception cref="SeineException">The folder cannot be written.</exception>
    public static IAsyncEnumerable<Page> CrawlAsync(CrawlOptions options, CancellationToken cancellation = default) =>
        StreamAsync(options, kind => kind == ItemStore.PageKind, result => (Page)result, cancellation);

    /// <summary>
    /// Crawls, and yields the items of one type that the hooks emit. Each is stored once, and delivered at least once, as the
    /// pages of <see cref="CrawlAsync"/> are.
    /// </summary>
    /// <exception cref="InputException">An option, a seed or the folder cannot be used.</exception>
    /// <exception cref="SeineException">The folder cannot be written, or a stored item does not fit the type.</exception>
    public static IAsyncEnumerable<T> ScrapeAsync<T>(CrawlOptions options, CancellationToken cancellation = default)
    {
        var reader = new ItemReader<T>();
        return StreamAsync(options, reader.Takes, result => reader.Read((StoredItem)result), cancellation);
    }

    /// <summary>
    /// Crawls to the end, and returns how the crawl then stands. Cancelling is one more way to end, and throws nothing.
    /// </summary>
    /// <exception cref="InputException">An option, a seed or the folder cannot be used.</exception>
    /// <exception cref="SeineException">The folder cannot be written.</exception>
    public static Task<CrawlStatus> RunAsync(CrawlOptions options, CancellationToken cancellation = default) =>
        CrawlRunner.RunAsync(options, job: null, cancellation);

    private static async IAsyncEnumerable<T> StreamAsync<T>(
        CrawlOptions options, Func<string, bool> takes, Func<object, T> convert,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var results = new ResultStream(takes);
        var crawl = results.CloseAfterAsync(RunAsync(options with { Results = results }, stop.Token));
        try
        {
            while (await results.NextAsync(stop.Token).ConfigureAwait(false) is { } result)
            {
                yield return convert(result);
            }
        }
        finally
        {
            await stop.CancelAsync().ConfigureAwait(false);
            await crawl.ConfigureAwait(false);
        }

        cancellation.ThrowIfCancellationRequested();
    }
}
