using System.Net;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>Makes requests, from any number of threads. What can go wrong with one comes back as a value.</summary>
internal interface IFetcher : IAsyncDisposable
{
    /// <summary>Notes a URL that the user named: its host may have a private address, and may get the credentials.</summary>
    void AddSeed(WebUrl seed, bool withCredentials = true);

    ValueTask<Resolution> ResolveAsync(WebUrl url, CancellationToken cancellation, bool publicOnly = false);

    /// <summary>Makes one attempt, and follows no redirect. Throws only when cancelled.</summary>
    Task<FetchResult> FetchAsync(FetchRequest request, CancellationToken cancellation);
}

/// <summary>Where a host is. Behind a proxy, which looks names up by itself, both parts can be null.</summary>
internal readonly record struct Resolution(IPAddress? Address, FetchFailure? Failure);

internal sealed record FetchRequest(WebUrl Url)
{
    public string? ETag { get; init; }

    /// <summary>The Last-Modified header of an earlier response.</summary>
    public string? LastModified { get; init; }

    /// <summary>Keeps this many decoded bytes of a longer body, where otherwise the size limit would refuse it.</summary>
    public int? TruncateAt { get; init; }

    /// <summary>Judges a 2xx response by its <see cref="Response.MediaType"/>, before its body is read.</summary>
    public Func<string?, bool>? WantsMediaType { get; init; }

    /// <summary>Headers that a page's script asked for. The user's own come first.</summary>
    public IReadOnlyList<(string Name, string Value)> Headers { get; init; } = [];

    /// <summary>
    /// Headers that a program set for this request. They replace all others of their names, and their values are kept out of
    /// the archive. One that fails <see cref="HeaderField.Check"/> is not sent.
    /// </summary>
    public IReadOnlyList<(string Name, string Value)> PrivateHeaders { get; init; } = [];

    /// <summary>The URL of the page that links here. As much of it is sent as a browser would send.</summary>
    public string? Referrer { get; init; }

    /// <summary>A body that may lack its end is returned as <see cref="Response.Incomplete"/>, and is no failure.</summary>
    public bool AcceptsPartial { get; init; }

    /// <summary>Another site's script asked for this and will see the answer, so it carries no credential or cookie.</summary>
    public bool IsThirdParty { get; init; }

    /// <summary>Nothing more is wanted of the origin unless this redirects, so its connection need not be kept.</summary>
    public bool IsLast { get; init; }

    /// <summary>It is made for someone who may reach no private address, whatever the seeds and the settings allow.</summary>
    public bool PublicOnly { get; init; }
}

/// <summary>
/// Holds a response, which the receiver disposes, or else a failure. The time elapsed leaves out our own throttling.
/// </summary>
internal sealed record FetchResult(DateTimeOffset StartedAt, TimeSpan Elapsed, Response? Response, FetchFailure? Failure);
