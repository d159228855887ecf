namespace Seine.Fetching;

/// <summary>How requests are made. Nothing here is secret, so it can be stored and printed.</summary>
public sealed record FetchOptions
{
    /// <summary>Sent with every request. Its first token is matched in robots.txt. By default <c>Seine/VERSION</c>.</summary>
    public string UserAgent { get; init; } = $"Seine/{typeof(FetchOptions).Assembly.GetName().Version!.ToString(3)}";

    /// <summary>The longest silence from a server. 30 seconds by default; zero means no limit.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The longest time for a whole response. 5 minutes by default; zero means no limit.</summary>
    public TimeSpan Deadline { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The largest body, in decoded bytes. 32 MiB by default, and 1 GiB at most.</summary>
    public long MaxSize { get; init; } = 32 << 20;

    /// <summary>Addresses that stand in for DNS, each as <c>PATTERN=ADDRESS</c>, such as <c>*.test=127.0.0.1</c>.</summary>
    public IReadOnlyList<string> Resolve { get; init; } = [];

    /// <summary>Follows links to loopback, private and link-local addresses that no seed or rule names.</summary>
    public bool AllowPrivate { get; init; }

    /// <summary>
    /// The URL of an <c>http</c>, <c>https</c>, <c>socks5</c> or <c>socks4a</c> proxy. A user name and password in it are used,
    /// but are left out when the property is read.
    /// </summary>
    public string? Proxy
    {
        get;
        init => (field, ProxyLogin) = SplitLogin(value);
    }

    /// <summary>Accepts any TLS certificate.</summary>
    public bool Insecure { get; init; }

    /// <summary>The <c>user:password</c> that <see cref="Proxy"/> was written with.</summary>
    internal string? ProxyLogin { get; private init; }

    /// <summary>Cuts at the last @, so that a password with slashes or an @ of its own is removed whole.</summary>
    private static (string? Url, string? Login) SplitLogin(string? url)
    {
        if (url?.LastIndexOf('@') is not (>= 0 and var at))
        {
            return (url, null);
        }

        var start = url.IndexOf("://", 0, at, StringComparison.Ordinal) is >= 0 and var end ? end + 3 : 0;
        return (url.Remove(start, at + 1 - start), Uri.UnescapeDataString(url[start..at]));
    }
}
