namespace Seine.Profiles;

/// <summary>What sites can be counted by.</summary>
public enum SiteFacet
{
    /// <summary>A site counts once for each technology that it uses.</summary>
    Technology,

    /// <summary>Its content management system or shop.</summary>
    Cms,

    /// <summary>Such as <c>Drupal 7.98</c>: of the filter's first technology, or else of the CMS.</summary>
    Version,

    /// <summary>A site counts once for each of its modules, plugins and themes.</summary>
    Module,

    /// <summary>The server's product.</summary>
    Server,

    /// <summary>The public suffix.</summary>
    Suffix,

    /// <summary>The registrable domain.</summary>
    Domain,

    /// <summary>The country of its address.</summary>
    Country,

    /// <summary>The provider of its address.</summary>
    Provider,

    /// <summary>Its industry.</summary>
    Industry,

    /// <summary>In bands: 1-10, 11-100 and so on.</summary>
    Rank,

    /// <summary>In bands: 0, 1-10, 11-100 and so on.</summary>
    Inlinks,

    /// <summary>How the request for its front page ended.</summary>
    Outcome,
}

/// <summary>How many sites have one value of a facet. The value is null for those that have none.</summary>
public sealed record FacetCount(string? Value, long Sites);

/// <summary>How many sites match a filter, and how they divide by each facet that was asked for, the commonest first.</summary>
public sealed record SiteCounts
{
    internal SiteCounts(long total, IReadOnlyDictionary<SiteFacet, IReadOnlyList<FacetCount>> by) => (Total, By) = (total, by);

    /// <summary>The sites that match.</summary>
    public long Total { get; }

    /// <summary>The counts of each facet.</summary>
    public IReadOnlyDictionary<SiteFacet, IReadOnlyList<FacetCount>> By { get; }
}
