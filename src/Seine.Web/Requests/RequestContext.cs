using Microsoft.AspNetCore.Http.Features;
using Seine.Catalog;
using Seine.Web.Accounts;
using Seine.Web.Serving;

namespace Seine.Web.Requests;

/// <summary>One request: who makes it, and what it may work with.</summary>
internal sealed class RequestContext(HttpContext http, ServerState server, FolderConnections folder)
{
    public HttpContext Http => http;

    public ServerState Server => server;

    public FolderConnections Folder => folder;

    /// <summary>Null until <see cref="AccessControl"/> has identified them, and for a visitor who is not logged in.</summary>
    public Account? Caller { get; set; }

    public bool NeedsLogin { get; set; }

    public bool IsAdmin => Caller is { IsAdmin: true };

    public bool IsApi => http.Request.Path.StartsWithSegments("/api");

    /// <summary>The script sent a form, and wants only what is to be shown beside it.</summary>
    public bool WantsFragment => http.Request.Headers.ContainsKey("Seine-Fragment");

    /// <summary>The query as it was sent, before <see cref="RequestFields"/> replaces it.</summary>
    public IQueryCollection Query { get; } = http.Request.Query;

    public static RequestContext Of(HttpContext http) => http.Features.GetRequiredFeature<RequestContext>();

    /// <summary>Lets a handler take this as a parameter.</summary>
    public static ValueTask<RequestContext?> BindAsync(HttpContext http) => new(Of(http));

    /// <summary>Whose data a request is about. This is the one place where anyone but the caller can be named.</summary>
    public string Owner(string? named) => named is null || named == Caller!.Name ? Caller!.Name
        : IsAdmin ? named
        : throw new HttpStatusException(403, "Only an administrator can act for another owner.");

    /// <summary>An answer from <see cref="ReportCache"/>. A program waits for the first; a browser asks again.</summary>
    /// <param name="timeout">How long a browser waits before that.</param>
    public Task<T?> ReportAsync<T>(string key, TimeSpan timeout, Func<CrawlFolder, CancellationToken, T> make) where T : class =>
        server.Reports.GetAsync(key, folder.Revision, make, IsApi ? Timeout.InfiniteTimeSpan : timeout);

    public bool MaySee(string url) => IsAdmin || !folder.IsHiddenFrom(Caller!.Name, url);
}
