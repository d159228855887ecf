using Seine.Catalog;

namespace Seine.Crawling;

/// <summary>Reads what a crawl's hooks have emitted.</summary>
public static class CrawlItems
{
    /// <summary>
    /// The stored items of one type, each once and with its page's URL, read as they are enumerated. Ask for
    /// <see cref="System.Text.Json.JsonElement"/> to get those of every type.
    /// </summary>
    /// <param name="page">Only those of this page.</param>
    /// <exception cref="SeineException">A stored item does not fit the type.</exception>
    public static IEnumerable<(string Url, T Item)> Items<T>(this CrawlFolder crawl, Page? page = null)
    {
        ArgumentNullException.ThrowIfNull(crawl);
        var reader = new ItemReader<T>();
        return new ItemStore(crawl.Database).All(page?.UrlId)
            .Where(row => reader.Takes(row.Item.Kind)).Select(row => (row.Url, reader.Read(row.Item)));
    }
}
