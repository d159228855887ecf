using Seine.Storage;

namespace Seine.Catalog;

/// <summary>A URL's score when it was fetched, or now if it still waits. In a topic crawl it is the sum of three parts.</summary>
public sealed record LinkScore
{
    private LinkScore()
    {
    }

    /// <summary>Its depth, its backlinks, the PageRank that it had received, or its promise for the topic.</summary>
    public double Value { get; private init; }

    /// <summary>The fetched pages that were known to link to it.</summary>
    public int Inlinks { get; private init; }

    /// <summary>From the relevance of those pages, and of the others that they link to.</summary>
    public double? FromParents { get; private init; }

    /// <summary>From the link's label, the words near it and the URL.</summary>
    public double? FromWords { get; private init; }

    /// <summary>From how links like it have turned out.</summary>
    public double? Learnt { get; private init; }

    /// <summary>The off-topic pages in a row that lie before it.</summary>
    public int? OffTopicHops { get; private init; }

    internal static LinkScore? Of(Database database, long urlId) => database.First(
        "SELECT score, inlinks, from_parents, from_words, learnt, barren FROM leads WHERE url_id = ?1",
        row => new LinkScore
        {
            Value = row.Double(0),
            Inlinks = row.Int(1),
            FromParents = row.DoubleOrNull(2),
            FromWords = row.DoubleOrNull(3),
            Learnt = row.DoubleOrNull(4),
            OffTopicHops = row.IntOrNull(5),
        },
        urlId);
}
