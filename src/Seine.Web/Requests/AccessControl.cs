using System.Net;
using Microsoft.AspNetCore.Authorization;
using Seine.Web.Accounts;

namespace Seine.Web.Requests;

/// <summary>Marks an endpoint for administrators. Any other is for members, unless it allows anonymous callers.</summary>
internal sealed class AdminOnly;

/// <summary>Decides who is calling, and keeps other sites from calling through a user's browser.</summary>
internal sealed class AccessControl(bool needsLogin)
{
    private static readonly Account Local = new(Environment.UserName is [_, ..] name ? name : "me", isAdmin: true);

    // Once there has been an account, removing the last one does not open the server.
    private volatile bool hasHadAccounts = needsLogin;

    /// <summary>Browsers share cookies among the ports of a host, so each server's have its port in their names.</summary>
    public static string CookieName(HttpContext http, string purpose) => $"seine_{purpose}_{http.Connection.LocalPort}";

    public static CookieOptions CookieOptionsFor(HttpContext http, TimeSpan life) => new()
    {
        HttpOnly = true,
        SameSite = SameSiteMode.Lax,
        MaxAge = life,

        // Behind a proxy that ends TLS, only the browser's Origin shows it.
        Secure = http.Request.IsHttps || $"{http.Request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal),
    };

    // This also runs where no route matches, so that only a caller who is let in learns what there is.
    public Task InvokeAsync(HttpContext http, RequestDelegate next)
    {
        var (context, request, metadata) = (RequestContext.Of(http), http.Request, http.GetEndpoint()?.Metadata);
        context.NeedsLogin = hasHadAccounts = hasHadAccounts || !context.Folder.Accounts.IsEmpty;
        if (!context.NeedsLogin && !IsLoopbackName(request.Host.Host))
        {
            // A name that someone else controls can be pointed at 127.0.0.1, and their page would then be of this origin.
            throw new HttpStatusException(
                403, "Without accounts, this server answers only to localhost and to loopback addresses.");
        }

        var token = $"{request.Headers.Authorization}".Split(' ', 2) is [var scheme, var secret]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? secret.Trim() : null;
        var session = token is null && context.NeedsLogin ? request.Cookies[CookieName(http, "session")] : null;
        RequireOwnOrigin(request, needsProof: session is not null);
        context.Caller = !context.NeedsLogin ? Local
            : (token ?? session) is { } key ? context.Folder.Accounts.HolderOf(key) : null;
        if (context.Caller is null && metadata?.GetMetadata<IAllowAnonymous>() is null)
        {
            throw new HttpStatusException(401, "Log in, or send an API token as 'Authorization: Bearer TOKEN'.");
        }

        return context.IsAdmin || metadata?.GetMetadata<AdminOnly>() is null
            ? next(http)
            : throw new HttpStatusException(403, "Only an administrator can do this.");
    }

    private static bool IsLoopbackName(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>
    /// No page can set Origin or Sec-Fetch-Site. Another site may link here, and nothing more. A change that is made on the
    /// strength of a cookie must show that it comes from here.
    /// </summary>
    private static void RequireOwnOrigin(HttpRequest request, bool needsProof)
    {
        var (site, origin) = ($"{request.Headers["Sec-Fetch-Site"]}", $"{request.Headers.Origin}");
        var isOwnOrigin = origin.Split("://") is [_, var host]
            && host.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase);
        var isRead = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        var isAllowed = site switch
        {
            "same-origin" => true,
            "" or "none" => origin.Length > 0 ? isOwnOrigin : isRead || !needsProof,
            _ => isRead && request.Headers["Sec-Fetch-Dest"] == "document",
        };
        if (!isAllowed)
        {
            throw new HttpStatusException(
                403, "This request did not come from one of this server's own pages. Programs use an API token.");
        }
    }
}
