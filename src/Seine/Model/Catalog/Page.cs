namespace Seine.Catalog;

/// <summary>The last good version of a URL, or its failure while it has none.</summary>
public sealed record Page
{
    internal Page(string url) => Url = url;

    /// <summary>The URL that was requested.</summary>
    public string Url { get; }

    /// <summary>The HTTP status, or null if nothing answered.</summary>
    public int? Status { get; internal init; }

    /// <summary>Why nothing answered, or why the answer could not be read.</summary>
    public Reason? Error { get; internal init; }

    /// <summary>The Content-Type header as it was sent.</summary>
    public string? ContentType { get; internal init; }

    /// <summary>When the request started.</summary>
    public DateTimeOffset FetchedAt { get; internal init; }

    /// <summary>The fewest links from a seed. A seed has depth 0, and a redirect adds nothing.</summary>
    public int Depth { get; internal init; }

    /// <summary>The page before it on that path.</summary>
    public string? Referrer { get; internal init; }

    /// <summary>The absolute target of a redirect.</summary>
    public string? RedirectTo { get; internal init; }

    /// <summary>The document's title.</summary>
    public string? Title { get; internal init; }

    /// <summary>The summary that the page gives of itself.</summary>
    public string? Description { get; internal init; }

    /// <summary>The language that the page declares, such as <c>pt-BR</c>.</summary>
    public string? Language { get; internal init; }

    /// <summary>When the page says that it was published.</summary>
    public DateTimeOffset? Published { get; internal init; }

    /// <summary>The URL that the page gives as its preferred one.</summary>
    public string? Canonical { get; internal init; }

    /// <summary>The page asks not to be indexed.</summary>
    public bool NoIndex { get; internal init; }

    /// <summary>The main text, without menus and footers. Empty where there is none.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>The payload's SHA-256 as the WARC record spells it, or null if nothing answered.</summary>
    public string? Digest { get; internal init; }

    /// <summary>The size of the payload as it was sent, in bytes.</summary>
    public long Length { get; internal init; }

    /// <summary>The 64-bit SimHash of the main text, or null where that is empty.</summary>
    public ulong? SimHash { get; internal init; }

    /// <summary>The URL of the winner of its duplicate group, or null if it repeats no other page.</summary>
    public string? DuplicateOf { get; internal init; }

    /// <summary>Its similarity to that winner, up to 1.</summary>
    public double? Similarity { get; internal init; }

    /// <summary>The values that field templates picked, or null if none matched the URL.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Fields { get; internal init; }

    /// <summary>How much it is about the crawl's topic, from 0 to 1, or null if the crawl had none.</summary>
    public double? Relevance { get; internal init; }

    /// <summary>
    /// Why the answer is not the page itself, or null: <c>challenge</c>, <c>login</c>, <c>soft_404</c>, <c>maintenance</c>,
    /// <c>needs_browser</c> or <c>truncated</c>. <see cref="Error"/> then says how that showed.
    /// </summary>
    public string? Problem => Status is not null && Problems.Includes(Error?.Code) ? Error?.Code : null;

    /// <summary>The status is from 200 to 299, no hook failed on it, and it has no problem but <c>truncated</c>.</summary>
    public bool IsSuccess => Problems.IsSuccess(Status, Error?.Code);

    internal long UrlId { get; init; }

    internal long VisitId { get; init; }
}
