using System.Collections.Concurrent;
using System.Text;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>
/// Decides which of the user's secrets a request carries. They belong to a seed's host and port, and follow it from http up to
/// https but never down.
/// </summary>
internal sealed class SeedCredentials
{
    private readonly ConcurrentDictionary<string, Grant> byOrigin = new();
    private readonly ConcurrentDictionary<string, bool> secureHosts = new();
    private readonly Grant common;
    private readonly bool any;

    /// <exception cref="InputException">A header or cookie is malformed. The message does not quote it.</exception>
    public SeedCredentials(Credentials credentials)
    {
        var headers = credentials.Headers.Select(ParseHeader).ToLookup(header => Is(header.Name, "Cookie"));
        var cookies = credentials.Cookies.Concat(headers[true].Select(header => header.Value))
            .SelectMany(text => text.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        common = new Grant([.. headers[false]], [.. cookies.Select(ParseCookie)]);
        common = credentials.BasicAuth is not { } login ? common
            : login.Contains(':') ? common.WithLogin(login)
            : throw new InputException("Basic authentication must be given as USER:PASSWORD.");
        any = common.Headers.Length + common.Cookies.Length > 0 || credentials.CookieFile is not null;
        SecretNames = ["Authorization", "Proxy-Authorization", "Cookie", .. common.Headers.Select(header => header.Name)];
    }

    /// <summary>The headers whose values are kept out of the archive.</summary>
    public string[] SecretNames { get; }

    public static string Basic(string login) => $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(login))}";

    public void AddSeed(WebUrl seed)
    {
        if (seed.UserName.Length + seed.Password.Length > 0)
        {
            byOrigin[seed.Origin] = common.WithLogin(Uri.UnescapeDataString($"{seed.UserName}:{seed.Password}"));
        }
        else if (any)
        {
            byOrigin.TryAdd(seed.Origin, common);
        }
        else
        {
            return;
        }

        if (seed.Scheme == "https")
        {
            secureHosts[seed.Host] = true;
        }
    }

    public Grant? For(WebUrl url) =>
        byOrigin.TryGetValue(url.Origin, out var grant)
        || (url.Scheme == "https" && byOrigin.TryGetValue($"http://{url.Authority}", out grant)) ? grant : null;

    /// <summary>Whether this is a plain request to a host that was given secrets over https alone. It gets no cookie.</summary>
    public bool IsDowngrade(WebUrl url) => url.Scheme == "http" && secureHosts.ContainsKey(url.Host) && For(url) is null;

    private static (string Name, string Value) ParseHeader(string text, int index)
    {
        if (text.Split(':', 2) is not [var name, var value] || !HeaderField.IsName(name.Trim()) || !HeaderField.IsValue(text))
        {
            throw new InputException($"Header number {index + 1} must be one line of the form \"Name: value\".");
        }

        name = name.Trim();
        return HeaderField.MayBeSet(name)
            ? (name, value.Trim())
            : throw new InputException(
                $"The header {name} cannot be set. Leave it out; see FetchOptions.Resolve and FetchOptions.Proxy instead.");
    }

    private static (string Name, string Value) ParseCookie(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value] && HeaderField.IsValue(text)
            ? (name, value)
            : throw new InputException("A cookie must be one line of the form \"name=value\" or \"a=1; b=2\".");

    private static bool Is(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);

    /// <summary>What one origin gets.</summary>
    internal sealed class Grant((string Name, string Value)[] headers, (string Name, string Value)[] cookies)
    {
        public (string Name, string Value)[] Headers => headers;

        public (string Name, string Value)[] Cookies => cookies;

        public Grant WithLogin(string login) =>
            new([.. headers.Where(header => !Is(header.Name, "Authorization")), ("Authorization", Basic(login))], cookies);
    }
}
