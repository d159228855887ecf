namespace Seine.Fetching;

/// <summary>Secrets for the hosts of the seeds. They are never stored or printed.</summary>
public sealed record Credentials
{
    /// <summary>Request headers, each as <c>Name: value</c>.</summary>
    public IReadOnlyList<string> Headers { get; init; } = [];

    /// <summary>Cookies, each as <c>name=value</c> or <c>a=1; b=2</c>.</summary>
    public IReadOnlyList<string> Cookies { get; init; } = [];

    /// <summary>The path of a Netscape cookie file. Each of its cookies goes to its own domain.</summary>
    public string? CookieFile { get; init; }

    /// <summary><c>user:password</c> for basic authentication.</summary>
    public string? BasicAuth { get; init; }

    /// <summary><c>user:password</c> for the proxy, and for it alone.</summary>
    public string? ProxyAuth { get; init; }

    /// <summary>The kinds of secret in use, such as <c>cookies</c>. This is all that a crawl folder remembers.</summary>
    internal IReadOnlyList<string> Kinds =>
    [
        .. new (string Kind, bool InUse)[]
        {
            ("headers", Headers.Count > 0),
            ("cookies", Cookies.Count > 0 || CookieFile is not null),
            ("basic authentication", BasicAuth is not null),
            ("proxy authentication", ProxyAuth is not null),
        }.Where(entry => entry.InUse).Select(entry => entry.Kind),
    ];

    /// <summary>Names the kinds in use, and no secret.</summary>
    public override string ToString() => $"Credentials {{ {string.Join(", ", Kinds)} }}";
}
