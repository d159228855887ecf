namespace Seine.Catalog;

/// <summary>An edge of the link graph.</summary>
public sealed record PageLink
{
    internal PageLink(string source, string target, string kind, bool noFollow) =>
        (Source, Target, Kind, NoFollow) = (source, target, kind, noFollow);

    /// <summary>The page that holds the link.</summary>
    public string Source { get; }

    /// <summary>Where it leads, whether or not that was fetched.</summary>
    public string Target { get; }

    /// <summary>
    /// <c>link</c>, <c>frame</c>, <c>refresh</c>, <c>canonical</c>, <c>asset</c>, <c>redirect</c>, <c>sitemap</c>, or
    /// <c>guess</c> for what only looks like a link.
    /// </summary>
    public string Kind { get; }

    /// <summary>The link or its page is marked nofollow.</summary>
    public bool NoFollow { get; }
}
