using Seine.Urls;

namespace Seine.Frontier;

/// <summary>A URL that the crawl has met, and how it came to it. A seed has depth 0.</summary>
internal sealed record Candidate(WebUrl Url, int Depth = 0)
{
    /// <summary>At or below this priority, a URL has been put off until its host has no other.</summary>
    public const double LastPriority = -1e12;

    public string? Referrer { get; init; }

    public UrlRole Role { get; init; }

    /// <summary>Higher goes first. Equals go in the order in which they were found.</summary>
    public double Priority { get; init; }

    /// <summary>How many redirects in a row led here.</summary>
    public int Redirects { get; init; }

    /// <summary>The user gave a bare domain, so http is worth trying where https does not answer.</summary>
    public bool GuessedScheme { get; init; }

    /// <summary>Only a script or a menu seemed to lead to it, so it is no broken link if it is not there.</summary>
    public bool IsGuess { get; init; }

    /// <summary><see cref="GuessedScheme"/> and <see cref="IsGuess"/> as the bits that frontiers store.</summary>
    public int Flags
    {
        get => (GuessedScheme ? 1 : 0) | (IsGuess ? 2 : 0);
        init => (GuessedScheme, IsGuess) = ((value & 1) != 0, (value & 2) != 0);
    }

    /// <summary>How long it waits before it may be leased.</summary>
    public TimeSpan Delay { get; init; }

    /// <summary>
    /// It is scheduled because this worker passed it over, which is no reason to repeat another worker's fetch.
    /// </summary>
    public bool IsSecondLook { get; init; }

    /// <summary>Politeness is owed to a host name, on each port that is not its scheme's default.</summary>
    public string Host => Url.Authority;
}

/// <summary>What a URL is fetched for. The numbers are stored.</summary>
internal enum UrlRole
{
    Page = 0,
    Asset = 1,
    Sitemap = 2,
    Robots = 3,

    /// <summary>A redirect's target outside the scope, asked only because it may send the page back with a cookie.</summary>
    Detour = 4,
}
