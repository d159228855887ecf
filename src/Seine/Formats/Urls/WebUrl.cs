using System.Diagnostics.CodeAnalysis;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Seine.Urls;

/// <summary>
/// An http or https URL, read as a browser reads it (the WHATWG URL Standard), without its fragment.
/// Two are equal when their <see cref="Href"/> is. It never changes, so threads may share it.
/// </summary>
public sealed class WebUrl : IEquatable<WebUrl>
{
    /// <summary>The longest <see cref="Href"/>. Common servers refuse a longer request line.</summary>
    public static int MaxLength => 8192;

    // Random, so that no page can be written to make two keys collide.
    private static readonly long Seed = Random.Shared.NextInt64();

    private static readonly UriCreationOptions Verbatim = new() { DangerousDisablePathAndQueryCanonicalization = true };

    internal WebUrl(UrlOrigin site, string href)
    {
        Site = site;
        Href = href;
        Key = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(href.AsSpan()), Seed);
    }

    /// <summary>The whole URL in ASCII, with no user name, password or fragment.</summary>
    public string Href { get; }

    /// <summary><c>http</c> or <c>https</c>.</summary>
    public string Scheme => Site.Scheme;

    /// <summary>A lower-case ASCII domain, a dotted IPv4 address, or an IPv6 address in brackets.</summary>
    public string Host => Site.Host;

    /// <summary>The port, also where it is the scheme's default.</summary>
    public int Port => Site.Port;

    /// <summary>The host, with the port unless that is the scheme's default.</summary>
    public string Authority => Site.Authority;

    /// <summary>The scheme and authority, such as <c>https://example.com:8443</c>.</summary>
    public string Origin => Site.Text;

    /// <summary>Whether the host is an IP address.</summary>
    public bool IsAddress => Site.IsAddress;

    /// <summary>The percent-encoded user name that the URL was written with, or an empty string.</summary>
    public string UserName => Site.UserName;

    /// <summary>The percent-encoded password that the URL was written with, or an empty string.</summary>
    public string Password => Site.Password;

    /// <summary>The percent-encoded path, which starts with a slash.</summary>
    public string Path => PathSpan.ToString();

    /// <summary>The query with its question mark, or an empty string.</summary>
    public string Query => QuerySpan.ToString();

    /// <summary>The target of a request for this URL.</summary>
    public string PathAndQuery => PathAndQuerySpan.ToString();

    internal UrlOrigin Site { get; }

    /// <summary>Stands for the URL in this process's caches, which then hold no strings for the collector to move.</summary>
    internal ulong Key { get; }

    internal ReadOnlySpan<char> PathAndQuerySpan => Href.AsSpan(Origin.Length);

    internal ReadOnlySpan<char> PathSpan => PathAndQuerySpan[..^QuerySpan.Length];

    internal ReadOnlySpan<char> QuerySpan => Href.IndexOf('?', Origin.Length) is >= 0 and var mark ? Href.AsSpan(mark) : [];

    /// <summary>Reads an absolute URL.</summary>
    /// <param name="input">Such as <c>https://example.com/a</c>.</param>
    /// <exception cref="InputException">It is malformed, too long or of another scheme.</exception>
    public static WebUrl Parse(string input) => Parse(input, null);

    /// <summary>Reads a URL, or a link on a page.</summary>
    /// <param name="input">Such as <c>../a?b</c>.</param>
    /// <param name="baseUrl">The page, or null if the URL must be absolute.</param>
    /// <exception cref="InputException">It is malformed, too long or of another scheme.</exception>
    public static WebUrl Parse(string input, WebUrl? baseUrl)
    {
        ArgumentNullException.ThrowIfNull(input);
        var (url, fault) = Read(input, baseUrl);
        return url ?? throw fault.ToException(input);
    }

    /// <summary>Reads a URL, or a link on a page. False if it is malformed, too long or of another scheme.</summary>
    /// <param name="input">Such as <c>../a?b</c>.</param>
    /// <param name="baseUrl">The page, or null if the URL must be absolute.</param>
    /// <param name="url">The result.</param>
    public static bool TryParse(ReadOnlySpan<char> input, WebUrl? baseUrl, [MaybeNullWhen(false)] out WebUrl url)
    {
        url = Read(input, baseUrl).Url;
        return url is not null;
    }

    /// <summary>Reads a URL or a link, or says why it is unusable.</summary>
    internal static UrlParse Read(ReadOnlySpan<char> input, WebUrl? baseUrl) => UrlParser.Parse(input, baseUrl);

    /// <summary>Restores a URL from its own <see cref="Href"/>, with no checks.</summary>
    internal static WebUrl FromHref(string href) => new(UrlOrigin.OfHref(href), href);

    /// <summary>The same URL with the scheme http.</summary>
    internal WebUrl OverPlainHttp() => Parse($"http{Href.AsSpan(Scheme.Length)}");

    /// <summary>A <see cref="Uri"/> that sends this path and query exactly as they are.</summary>
    /// <exception cref="UriFormatException">
    /// The host has characters that browsers allow and <see cref="Uri"/> does not.
    /// </exception>
    public Uri ToUri() => new(Href, in Verbatim);

    /// <inheritdoc/>
    public bool Equals(WebUrl? other) => Href == other?.Href;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as WebUrl);

    /// <inheritdoc/>
    public override int GetHashCode() => (int)Key;

    /// <inheritdoc/>
    public override string ToString() => Href;

    /// <summary>Whether both have the same <see cref="Href"/>.</summary>
    public static bool operator ==(WebUrl? left, WebUrl? right) => left?.Href == right?.Href;

    /// <summary>Whether they differ in <see cref="Href"/>.</summary>
    public static bool operator !=(WebUrl? left, WebUrl? right) => !(left == right);
}
