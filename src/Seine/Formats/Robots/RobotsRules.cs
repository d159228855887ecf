using Seine.Urls;

namespace Seine.Robots;

/// <summary>What a robots.txt (RFC 9309) says to one crawler.</summary>
internal sealed class RobotsRules
{
    /// <summary>How much of a file is read. The RFC asks for at least 500 KiB.</summary>
    public const int MaxBytes = 512 * 1024;

    // The RFC takes "/%7Ea" and "/~a" for one path, and Google for two. A URL must be allowed in both readings.
    private readonly RuleList asWritten;
    private readonly RuleList decoded;

    public RobotsRules(IReadOnlyList<RobotsRule> rules, TimeSpan? crawlDelay, IReadOnlyList<string> sitemaps)
    {
        asWritten = new(rules, decode: false);
        decoded = rules.Any(rule => rule.Pattern.Contains('%')) ? new(rules, decode: true) : asWritten;
        CrawlDelay = crawlDelay;
        Sitemaps = sitemaps;
    }

    public static RobotsRules AllowAll { get; } = new([], null, []);

    public TimeSpan? CrawlDelay { get; }

    /// <summary>The values of the Sitemap lines, each once. They may be relative.</summary>
    public IReadOnlyList<string> Sitemaps { get; }

    /// <param name="agentToken">The crawler's name, from <see cref="RobotsParser.TokenOf"/>.</param>
    public static RobotsRules Parse(ReadOnlySpan<byte> body, string agentToken) => RobotsParser.Parse(body, agentToken);

    /// <summary>The line that forbids a URL, such as <c>Disallow: /private</c>, or null if it is allowed.</summary>
    public string? RuleAgainst(WebUrl url)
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
