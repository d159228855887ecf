using System.Globalization;

namespace Seine.Urls;

/// <summary>All that stands before a URL's path. The links of a page share their base's, so each costs one string.</summary>
internal sealed class UrlOrigin
{
    public UrlOrigin(string scheme, string host, int? port)
    {
        var defaultPort = scheme == "https" ? 443 : 80;
        Scheme = scheme;
        Host = host;
        Port = port ?? defaultPort;
        Authority = Port == defaultPort ? host : string.Create(CultureInfo.InvariantCulture, $"{host}:{Port}");
        Text = $"{scheme}://{Authority}";
    }

    public string Scheme { get; }

    public string Host { get; }

    public int Port { get; }

    public string Authority { get; }

    public string Text { get; }

    public string UserName { get; init; } = "";

    public string Password { get; init; } = "";

    public bool HasCredentials => UserName.Length + Password.Length > 0;

    public bool IsAddress => HostParser.IsAddress(Host);

    public static UrlOrigin OfHref(string href)
    {
        var scheme = href[4] == 's' ? "https" : "http";
        var authority = href.AsSpan(scheme.Length + "://".Length);
        authority = authority[..authority.IndexOf('/')];
        var colon = authority[^1] == ']' ? -1 : authority.LastIndexOf(':');
        return colon < 0
            ? new(scheme, authority.ToString(), null)
            : new(scheme, authority[..colon].ToString(), int.Parse(authority[(colon + 1)..], CultureInfo.InvariantCulture));
    }

    /// <summary>Reads <c>user:password@host:port</c>, or returns null.</summary>
    public static UrlOrigin? Parse(string scheme, ReadOnlySpan<char> authority)
    {
        var at = authority.LastIndexOf('@');
        var credentials = authority[..Math.Max(at, 0)];
        var host = authority[(at + 1)..];
        int? port = null;
        if (host.LastIndexOf(':') is var colon && colon > host.LastIndexOf(']'))
        {
            var digits = host[(colon + 1)..];
            host = host[..colon];
            if (!digits.IsEmpty)
            {
                if (digits.ContainsAnyExceptInRange('0', '9')
                    || !ushort.TryParse(digits, CultureInfo.InvariantCulture, out var number))
                {
                    return null;
                }

                port = number;
            }
        }

        var split = credentials.IndexOf(':');
        return HostParser.Parse(host) is not { } name ? null : new(scheme, name, port)
        {
            UserName = UrlBuffer.EncodeCredential(split < 0 ? credentials : credentials[..split]),
            Password = UrlBuffer.EncodeCredential(split < 0 ? [] : credentials[(split + 1)..]),
        };
    }
}
