namespace Seine.Browsing;

/// <summary>A page as a line of a list.</summary>
public sealed record PageEntry
{
    internal PageEntry(string url, string? title, string outcome, DateTimeOffset fetchedAt, double? similarity) =>
        (Url, Title, Outcome, FetchedAt, Similarity) = (url, title, outcome, fetchedAt, similarity);

    /// <summary>The page.</summary>
    public string Url { get; }

    /// <summary>Its title, if it has one.</summary>
    public string? Title { get; }

    /// <summary>Its status, or the code of its failure.</summary>
    public string Outcome { get; }

    /// <summary>When it was fetched.</summary>
    public DateTimeOffset FetchedAt { get; }

    /// <summary>To the winner of its duplicate group, or null if it repeats no other page.</summary>
    public double? Similarity { get; }
}
