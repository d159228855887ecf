namespace Seine.Profiles;

/// <summary>How sites are profiled, and how far a survey goes.</summary>
public sealed record SiteOptions
{
    /// <summary>Folders or files of rules in Wappalyzer's format, which are used beside the built-in ones.</summary>
    public IReadOnlyList<string> Rules { get; init; } = [];

    /// <summary>
    /// MaxMind databases or CIDR lists that give an address its country and provider. The first that knows wins.
    /// </summary>
    public IReadOnlyList<string> Geo { get; init; } = [];

    /// <summary>A table of domains and their industries. Sites that it does not list are classified by their text.</summary>
    public string? Industries { get; init; }

    /// <summary>A survey asks for up to two public files that state the version of a CMS which the page does not give.</summary>
    public bool Probe { get; init; }

    /// <summary>A survey goes on to the sites that front pages link to, and counts each site's in-links.</summary>
    public bool Discover { get; init; }

    /// <summary>The most subdomains of one domain that a survey discovers. 20 by default.</summary>
    public int MaxSubdomains { get; init; } = 20;

    /// <summary>A survey asks a site again once its profile is older than this. 30 days by default.</summary>
    public TimeSpan MaxAge { get; init; } = TimeSpan.FromDays(30);
}
