using System.Globalization;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>A cookie of RFC 6265. It is a class so that no generated ToString can print its value.</summary>
internal sealed class Cookie(string name, string value, string domain)
{
    /// <summary>The longest Set-Cookie header that is heeded.</summary>
    private const int MaxLength = 5120;

    private static readonly string[] DateFormats =
        ["d MMM yyyy H:m:s", "d MMM yy H:m:s", "MMM d H:m:s yyyy", "d MMMM yyyy H:m:s"];

    public string Name => name;

    public string Value => value;

    public string Domain => domain;

    public bool IncludesSubdomains { get; init; }

    public string Path { get; init; } = "/";

    public bool Secure { get; init; }

    public DateTimeOffset Expires { get; init; } = DateTimeOffset.MaxValue;

    /// <summary>Roughly the bytes of memory that it takes.</summary>
    public int Weight => 200 + (2 * (name.Length + value.Length + domain.Length + Path.Length));

    /// <summary>Reads a Set-Cookie header. Null if it is malformed, or names a domain that the sender has no say over.</summary>
    public static Cookie? Parse(string header, WebUrl from, DateTimeOffset now)
    {
        var parts = header.Split(';').Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries)).ToList();
        if (parts[0] is not [{ Length: > 0 } name, var value] || header.Length > MaxLength || !HeaderField.IsValue(header))
        {
            return null;
        }

        var domain = Attribute("Domain")?.TrimStart('.').ToLowerInvariant() ?? "";
        var shared = domain.Length > 0 && !from.IsAddress && IsWithin(from.Host, domain) && IsWithin(domain, SiteOf(from.Host));
        var path = from.Path;
        return domain.Length > 0 && !shared && domain != from.Host ? null : new Cookie(name, value, shared ? domain : from.Host)
        {
            IncludesSubdomains = shared,
            Path = Attribute("Path") is ['/', ..] given ? given : path[..Math.Max(path.LastIndexOf('/'), 1)],
            Secure = Attribute("Secure") is not null,
            Expires = long.TryParse(Attribute("Max-Age"), CultureInfo.InvariantCulture, out var seconds)
                ? now.AddSeconds(Math.Clamp(seconds, -1, int.MaxValue))
                : DateOf(Attribute("Expires")) ?? DateTimeOffset.MaxValue,
        };

        string? Attribute(string key) =>
            parts.Skip(1).LastOrDefault(part => part[0].Equals(key, StringComparison.OrdinalIgnoreCase))?[^1];
    }

    /// <summary>The widest domain over which a host may share cookies.</summary>
    public static string SiteOf(string host) => PublicSuffixList.Default.RegistrableDomain(host) ?? host;

    public bool Replaces(Cookie other) => name == other.Name && domain == other.Domain && Path == other.Path;

    public bool IsFor(WebUrl url) =>
        (IncludesSubdomains ? IsWithin(url.Host, domain) : url.Host == domain)
        && (!Secure || url.Scheme == "https")
        && url.PathSpan.StartsWith(Path)
        && (Path.EndsWith('/') || url.PathSpan[Path.Length..] is [] or ['/', ..]);

    private static bool IsWithin(string host, string domain) =>
        host.EndsWith(domain, StringComparison.Ordinal) && (host.Length == domain.Length || host[^(domain.Length + 1)] == '.');

    /// <summary>Leaves out the weekday, which is often wrong, and the zone, which is always GMT.</summary>
    private static DateTimeOffset? DateOf(string? text)
    {
        var words = text?.Split([' ', ',', '-'], StringSplitOptions.RemoveEmptyEntries) ?? [];
        var date = string.Join(' ', words.Skip(words is [[>= 'A', ..], ..] ? 1 : 0).Take(4));
        return DateTimeOffset.TryParseExact(
            date, DateFormats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var parsed) ? parsed : null;
    }
}
