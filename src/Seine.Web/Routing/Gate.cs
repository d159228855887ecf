using System.Net;
using Seine.Web.Accounts;

namespace Seine.Web.Routing;

/// <summary>Who may use an operation.</summary>
internal enum Access
{
    Anyone,
    Member,
    Admin,
}

/// <summary>Decides who is calling, and keeps other sites from calling through a user's browser.</summary>
internal sealed class Gate(bool needsLogin)
{
    private static readonly Account Local = new(Environment.UserName is [_, ..] name ? name : "me", isAdmin: true);

    // Once there has been an account, removing the last one does not open the server.
    private volatile bool isLocked = needsLogin;

    /// <summary>Browsers share cookies among the ports of a host, so each server's have its port in their names.</summary>
    public static string CookieName(HttpContext http, string purpose) => $"seine_{purpose}_{http.Connection.LocalPort}";

    public static CookieOptions CookieRules(HttpContext http, TimeSpan life) => new()
    {
        HttpOnly = true,
        SameSite = SameSiteMode.Lax,
        MaxAge = life,

        // Behind a proxy that ends TLS, only the browser's Origin shows it.
        Secure = http.Request.IsHttps || $"{http.Request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal),
    };

    public void Admit(Call call, Access access)
    {
        var request = call.Http.Request;
        call.NeedsLogin = isLocked = isLocked || !call.Desk.Accounts.IsEmpty;
        if (!call.NeedsLogin && !IsLoopbackName(request.Host.Host))
        {
            // A name that someone else controls can be pointed at 127.0.0.1, and their page would then be of this origin.
            throw new Refusal(403, "Without accounts, this server answers only to localhost and to loopback addresses.");
        }

        var token = $"{request.Headers.Authorization}".Split(' ', 2) is [var scheme, var secret]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) ? secret.Trim() : null;
        var session = token is null && call.NeedsLogin ? request.Cookies[CookieName(call.Http, "session")] : null;
        RequireOwnOrigin(request, needsProof: session is not null);
        call.Caller = !call.NeedsLogin ? Local : (token ?? session) is { } key ? call.Desk.Accounts.HolderOf(key) : null;
        if (access != Access.Anyone && call.Caller is null)
        {
            throw new Refusal(401, "Log in, or send an API token as 'Authorization: Bearer TOKEN'.");
        }

        if (access == Access.Admin && !call.IsAdmin)
        {
            throw new Refusal(403, "Only an administrator can do this.");
        }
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
            throw new Refusal(403, "This request did not come from one of this server's own pages. Programs use an API token.");
        }
    }
}
