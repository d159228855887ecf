namespace Seine.Search;

/// <summary>A page that matches a query.</summary>
public sealed record SearchHit
{
    internal SearchHit(string url, string? title, string snippet, IReadOnlyList<Range> highlights, double score) =>
        (Url, Title, Snippet, Highlights, Score) = (url, title, snippet, highlights, score);

    /// <summary>The page's URL.</summary>
    public string Url { get; }

    /// <summary>Its title.</summary>
    public string? Title { get; }

    /// <summary>A few words of its text around those that were asked for. It is plain text.</summary>
    public string Snippet { get; }

    /// <summary>Where in the snippet the words stand.</summary>
    public IReadOnlyList<Range> Highlights { get; }

    /// <summary>
    /// Up to 1 for its BM25 as a share of the best hit's, and up to 1 more for a title that is what was asked for.
    /// </summary>
    public double Score { get; }
}
