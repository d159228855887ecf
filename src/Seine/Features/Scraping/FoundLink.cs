using Seine.Catalog;
using Seine.Frontier;

namespace Seine.Crawling;

/// <summary>A link that the crawl has met and not yet followed.</summary>
public sealed class FoundLink
{
    private readonly Candidate from;
    private readonly Outlink link;

    private FoundLink(Candidate from, Outlink link, string text) => (this.from, this.link, Text) = (from, link, text);

    /// <summary>Where it leads, as an absolute URL.</summary>
    public string Url => link.Url.Href;

    /// <summary>Its label, or empty. A page's links to one URL come once for each different label.</summary>
    public string Text { get; }

    /// <summary>The page or the sitemap that holds it.</summary>
    public string Source => from.Url.Href;

    /// <summary>The depth that its target would have.</summary>
    public int Depth => LinkSteps.DepthOf(from.Depth, link.Kind);

    /// <inheritdoc cref="PageLink.Kind"/>
    public string Kind => link.Kind.ToString().ToLowerInvariant();

    internal static IEnumerable<FoundLink> EachLabel(Candidate from, Outlink link) =>
        (link.Anchor?.Labels ?? [""]).Select(label => new FoundLink(from, link, label));
}
