namespace Seine.Catalog;

/// <summary>One cause for which pages may be missing from a crawl.</summary>
public sealed record CrawlWarning
{
    internal CrawlWarning(string code, long count, string example, string advice) =>
        (Code, Count, Example, Advice) = (code, count, example, advice);

    /// <summary>A page's problem, the code of a failure, or one such as <c>narrow_scope</c> or <c>max_pages</c>.</summary>
    public string Code { get; }

    /// <summary>How many URLs it concerns.</summary>
    public long Count { get; }

    /// <summary>One of them.</summary>
    public string Example { get; }

    /// <summary>What happened, and the command that mends it.</summary>
    public string Advice { get; }
}
