using Seine.Catalog;
using Seine.Frontier;

namespace Seine.Crawling;

/// <summary>A link that the crawl has met and not yet followed.</summary>
public sealed class FoundLink
{
    private readonly Candidate from;
    private readonly Outlink link;

    internal FoundLink(Candidate from, Outlink link) => (this.from, this.link) = (from, link);

    /// <summary>Where it leads, as an absolute URL.</summary>
    public string Url => link.Url.Href;

    /// <summary>Its label, or the first where a page links to one URL several times. Empty if it has none.</summary>
    public string Text => link.Anchor?.Label ?? "";

    /// <summary>The page or the sitemap that holds it.</summary>
    public string Source => from.Url.Href;

    /// <summary>The depth that its target would have.</summary>
    public int Depth => LinkSteps.DepthOf(from.Depth, link.Kind);

    /// <inheritdoc cref="PageLink.Kind"/>
    public string Kind => link.Kind.ToString().ToLowerInvariant();
}
