using Seine.Urls;

namespace Seine.Fetching;

/// <summary>The proxy that every request goes through, and the login for it.</summary>
internal sealed class ProxyRoute
{
    private readonly Uri address;
    private readonly string? login;

    private ProxyRoute(Uri address, string? login) => (this.address, this.login) = (address, login);

    public string Scheme => address.Scheme;

    public bool IsSecure => Scheme == "https";

    public bool IsSocks => Scheme is not ("http" or "https");

    public string Host => address.IdnHost;

    /// <summary><see cref="Uri"/> knows no default for SOCKS.</summary>
    public int Port => address.Port < 0 ? 1080 : address.Port;

    public (string User, string Password)? Login =>
        login?.Split(':', 2) is [var user, .. var rest] ? (user, rest.FirstOrDefault("")) : null;

    /// <summary>How an HTTP proxy last took the login. Basic goes unasked, because some proxies never ask.</summary>
    public string LoginScheme { get; set; } = "Basic";

    /// <exception cref="InputException">The URL is not that of a proxy.</exception>
    public static ProxyRoute? Of(FetchOptions options, string? login)
    {
        if (options.Proxy is not { Length: > 0 } text)
        {
            return null;
        }

        // Names always go to the proxy, which is what curl spells socks5h.
        text = text.Replace("socks5h://", "socks5://", StringComparison.OrdinalIgnoreCase);
        return Uri.TryCreate(text.Contains("://") ? text : $"http://{text}", UriKind.Absolute, out var address)
            && address is { Scheme: "http" or "https" or "socks5" or "socks4a", PathAndQuery: "/", Host.Length: > 0 }
                ? new ProxyRoute(address, login ?? options.ProxyLogin)
                : throw new InputException(
                    "FetchOptions.Proxy must be an http, https, socks5 or socks4a URL with no path, "
                    + "such as socks5://127.0.0.1:1080.");
    }

    /// <summary>Whether the proxy reads the request itself, where otherwise it passes bytes through a tunnel.</summary>
    public bool Forwards(WebUrl url) => url.Scheme == "http" && !IsSocks;
}
