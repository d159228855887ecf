namespace Seine.Focus;

/// <summary>Which of the waiting URLs is fetched next.</summary>
public enum CrawlOrder
{
    /// <summary>The fewest links from a seed, with the hosts taking turns.</summary>
    Breadth,

    /// <summary>The most links from a seed.</summary>
    Depth,

    /// <summary>The one that most of the fetched pages link to.</summary>
    Backlinks,

    /// <summary>The highest PageRank, as estimated from the fetched pages.</summary>
    PageRank,

    /// <summary>The most likely to be, or to lead to, a page on the topic.</summary>
    Topic,
}
