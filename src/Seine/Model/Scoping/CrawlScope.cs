namespace Seine.Scoping;

/// <summary>How far from its seeds a crawl may go. The scheme never matters.</summary>
public enum CrawlScope
{
    /// <summary>Under a seed's folder. A seed <c>/docs</c> means the folder <c>/docs/</c>.</summary>
    Prefix,

    /// <summary>On a seed's host and port.</summary>
    Host,

    /// <summary>In a seed's registrable domain, such as <c>example.co.uk</c>.</summary>
    Domain,

    /// <summary>Anywhere.</summary>
    All,

    /// <summary>
    /// As <see cref="Prefix"/>, but a seed with nothing under it widens to the nearest folder above that holds pages it links to,
    /// and <c>www.</c> counts as the bare host.
    /// </summary>
    Auto,
}
