namespace Seine.Crawling;

/// <summary>A GET request that is about to be sent.</summary>
public sealed class CrawlRequest
{
    internal CrawlRequest(string url) => Url = url;

    /// <summary>What is asked for. Check its host before you add a secret to a crawl of several sites.</summary>
    public string Url { get; }

    /// <summary>
    /// Headers to send, each in place of Seine's own of that name. It starts empty. Their values are kept out of the archive.
    /// </summary>
    public IDictionary<string, string> Headers { get; } = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
}
