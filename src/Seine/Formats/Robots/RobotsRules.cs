using System.Text;
using Seine.Urls;

namespace Seine.Robots;

/// <summary>What a robots.txt (RFC 9309) says to one crawler. It never changes, so threads may share it.</summary>
public sealed class RobotsRules
{
    /// <summary>How much of a file is read. The RFC asks for at least 500 KiB.</summary>
    internal const int MaxBytes = 512 * 1024;

    // The RFC takes "/%7Ea" and "/~a" for one path, and Google for two. A URL must be allowed in both readings.
    private readonly RuleList asWritten;
    private readonly RuleList decoded;

    internal RobotsRules(IReadOnlyList<RobotsRule> rules, TimeSpan? crawlDelay, IReadOnlyList<string> sitemaps)
    {
        asWritten = new(rules, decode: false);
        decoded = rules.Any(rule => rule.Pattern.Contains('%')) ? new(rules, decode: true) : asWritten;
        CrawlDelay = crawlDelay;
        Sitemaps = sitemaps;
    }

    /// <summary>The rules of a site whose robots.txt is unavailable: it answers with a 4xx status.</summary>
    public static RobotsRules AllowAll { get; } = new([], null, []);

    /// <summary>The rules of a site whose robots.txt is unreachable: it answers with a 5xx status, or not at all.</summary>
    public static RobotsRules DisallowAll { get; } = new([new(Allows: false, "/")], null, []);

    /// <summary>The Crawl-delay for this crawler, or null. Of several, it is the longest.</summary>
    public TimeSpan? CrawlDelay { get; }

    /// <summary>The values of the Sitemap lines, each once. They may be relative.</summary>
    public IReadOnlyList<string> Sitemaps { get; }

    /// <summary>Reads the first 512 KiB of a robots.txt. Lines that mean nothing are passed over, as the RFC asks.</summary>
    /// <param name="body">The file's bytes.</param>
    /// <param name="productToken">The crawler's name, such as <c>MyBot</c>. A version after it is disregarded.</param>
    public static RobotsRules Parse(ReadOnlySpan<byte> body, string productToken) =>
        RobotsParser.Parse(body, RobotsParser.TokenOf(productToken ?? throw new ArgumentNullException(nameof(productToken))));

    /// <summary>Reads a robots.txt that is decoded already.</summary>
    /// <param name="text">The file's text.</param>
    /// <param name="productToken">The crawler's name, such as <c>MyBot</c>. A version after it is disregarded.</param>
    public static RobotsRules Parse(string text, string productToken) =>
        Parse(Encoding.UTF8.GetBytes(text ?? throw new ArgumentNullException(nameof(text))), productToken);

    /// <summary>Whether the crawler may fetch a URL of this site. Only its path and query count.</summary>
    /// <param name="url">An absolute URL.</param>
    /// <exception cref="InputException">It is not an http or https URL.</exception>
    public bool IsAllowed(string url) => IsAllowed(WebUrl.Parse(url));

    /// <summary>Whether the crawler may fetch a URL of this site. Only its path and query count.</summary>
    /// <param name="url">The URL.</param>
    public bool IsAllowed(WebUrl url)
    {
        ArgumentNullException.ThrowIfNull(url);
        return url.PathAndQuerySpan is "/robots.txt" || RuleAgainst(url) is null;
    }

    /// <summary>The line that forbids a URL, such as <c>Disallow: /private</c>, or null if it is allowed.</summary>
    internal string? RuleAgainst(WebUrl url)
    {
        var target = url.PathAndQuerySpan;
        if (asWritten.IsEmpty)
        {
            return null;
        }

        var readsTwoWays = decoded != asWritten || target.Contains('%');
        return asWritten.RuleAgainst(PathSpelling.Normalize(target, decode: false))
            ?? (readsTwoWays ? decoded.RuleAgainst(PathSpelling.Normalize(target, decode: true)) : null);
    }
}
