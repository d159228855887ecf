using Seine.Archiving;
using Seine.Frontier;
using Seine.Parsing;
using Seine.Sitemaps;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Catalog;

/// <summary>All that one request for a URL brought back, ready to be stored.</summary>
internal sealed record Capture(Candidate Candidate, DateTimeOffset At, TimeSpan Elapsed)
{
    /// <summary>Null where nothing answered.</summary>
    public CapturedResponse? Answer { get; init; }

    /// <summary>Why there is no answer, or why the answer could not be used.</summary>
    public Reason? Error { get; init; }

    public WebUrl? RedirectTo { get; init; }

    public ParsedPage? Content { get; init; }

    public IReadOnlyList<Outlink> Links { get; init; } = [];

    /// <summary>What a sitemap says about how its pages change.</summary>
    public IReadOnlyList<SitemapEntry> Hints { get; init; } = [];

    /// <summary>What <see cref="Content"/> was read from. The bytes are lent only while the analysers run.</summary>
    public (string? Type, ReadOnlyMemory<byte> Bytes) Source { get; init; }

    /// <summary>The response's headers, lent as <see cref="Source"/> is.</summary>
    public MessageHead Head { get; init; }

    /// <summary>The request was held to public addresses.</summary>
    public bool WasPublicOnly { get; init; }

    /// <summary>
    /// The server said what is at the URL, even if that is nothing. A passing fault never replaces such a visit.
    /// </summary>
    public bool IsGood => Answer is { Status: < 500 and not (408 or 429) } && !Problems.HidesPage(Error?.Code);

    /// <summary>It answered, and a hook could not deal with the answer.</summary>
    public bool HasFailed => Answer is not null && Error?.Code == Reason.HookFailed;

    /// <summary>It brought the page itself, or at least the start of it.</summary>
    public bool IsSuccess => Problems.IsSuccess(Answer?.Status, Error?.Code);

    public bool IsTemporaryRedirect => RedirectTo is not null && Answer is { Status: 302 or 303 or 307 };

    /// <summary>A bare domain did not answer under https. That is no failed page, since http is tried next.</summary>
    public bool IsWrongGuess => Candidate.GuessedScheme && Answer is null;

    /// <summary>robots.txt and sitemaps are archived, but are not pages.</summary>
    public bool IsPage => Candidate.Role is UrlRole.Page or UrlRole.Asset;
}

internal sealed record CapturedResponse(int Status, Exchange Exchange)
{
    public string? ContentType { get; init; }

    public string? Address { get; init; }

    public string? ETag { get; init; }

    public string? LastModified { get; init; }

    public bool SetsCookie { get; init; }
}
