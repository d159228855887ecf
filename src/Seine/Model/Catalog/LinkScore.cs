namespace Seine.Catalog;

/// <summary>A URL's score when it was fetched, or now if it still waits. In a topic crawl it is the sum of three parts.</summary>
public sealed record LinkScore
{
    internal LinkScore()
    {
    }

    /// <summary>Its depth, its backlinks, the PageRank that it had received, or its promise for the topic.</summary>
    public double Value { get; internal init; }

    /// <summary>The fetched pages that were known to link to it.</summary>
    public int Inlinks { get; internal init; }

    /// <summary>From the relevance of those pages, and of the others that they link to.</summary>
    public double? FromParents { get; internal init; }

    /// <summary>From the link's label, the words near it and the URL.</summary>
    public double? FromWords { get; internal init; }

    /// <summary>From how links like it have turned out.</summary>
    public double? Learnt { get; internal init; }

    /// <summary>The off-topic pages in a row that lie before it.</summary>
    public int? OffTopicHops { get; internal init; }
}
