namespace Seine.Profiles;

/// <summary>Which sites to take. All that is given must hold, and case does not matter.</summary>
public sealed record SiteFilter
{
    /// <summary>It uses every one of these.</summary>
    public IReadOnlyList<string> Technologies { get; init; } = [];

    /// <summary>Its content management system or shop.</summary>
    public string? Cms { get; init; }

    /// <summary>The version of the first of <see cref="Technologies"/>, or else of the CMS. <c>7</c> takes in 7.98.</summary>
    public string? Version { get; init; }

    /// <summary>It has every one of these modules, plugins or themes.</summary>
    public IReadOnlyList<string> Modules { get; init; } = [];

    /// <summary>The server's product, or the start of its <c>Server</c> header.</summary>
    public string? Server { get; init; }

    /// <summary>Its public suffix. <c>uk</c> takes in <c>ac.uk</c>.</summary>
    public string? Suffix { get; init; }

    /// <summary>Its registrable domain.</summary>
    public string? Domain { get; init; }

    /// <summary>A two-letter code.</summary>
    public string? Country { get; init; }

    /// <summary>A part of the provider's name.</summary>
    public string? Provider { get; init; }

    /// <summary>Its industry.</summary>
    public string? Industry { get; init; }

    /// <inheritdoc cref="Site.Outcome"/>
    public string? Outcome { get; init; }

    /// <summary>A part of its name.</summary>
    public string? Name { get; init; }

    /// <summary>Its rank is at least this.</summary>
    public long? MinRank { get; init; }

    /// <summary>Its rank is at most this: 1,000 takes the top thousand.</summary>
    public long? MaxRank { get; init; }

    /// <summary>It has at least this many in-links.</summary>
    public long? MinInlinks { get; init; }

    /// <summary>It has at most this many in-links.</summary>
    public long? MaxInlinks { get; init; }
}

/// <summary>The order of a list of sites. Equals go by name.</summary>
public enum SiteOrder
{
    /// <summary>By name.</summary>
    Name,

    /// <summary>The best rank first, and the unranked last.</summary>
    Rank,

    /// <summary>The most in-links first.</summary>
    Inlinks,
}
