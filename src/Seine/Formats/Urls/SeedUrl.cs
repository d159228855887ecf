using System.Text.RegularExpressions;

namespace Seine.Urls;

/// <summary>A URL as a person writes it.</summary>
/// <param name="GuessedScheme">It was a bare domain and became https, so http is worth a try if that fails.</param>
internal sealed partial record SeedUrl(WebUrl Url, bool GuessedScheme)
{
    /// <summary>Its place in a ranked list.</summary>
    public long? Rank { get; init; }

    /// <exception cref="InputException">The text is neither an http or https URL nor a domain.</exception>
    public static SeedUrl Read(string text) => TryRead(text, out var fault) ?? throw fault.ToException(text);

    public static SeedUrl? TryRead(ReadOnlySpan<char> text, out UrlFault fault)
    {
        text = text.Trim().Trim("\u200B\u200E\u200F\uFEFF");
        if (text is ['"', .., '"'] or ['\'', .., '\''] or ['<', .., '>'] or ['\u201C', .., '\u201D'])
        {
            text = text[1..^1].Trim();
        }

        var bare = !Scheme().IsMatch(text);
        text = bare && text.StartsWith("//") ? text[2..] : text;
        (var url, fault) = WebUrl.Read(bare ? $"https://{text}" : text, null);
        if (url is not null && (text.ContainsAnyInRange('\0', '\u001F') || !NamesHost(url) || (bare && !IsBareHost(text, url))))
        {
            fault = UrlFault.Malformed;
        }

        return fault == UrlFault.None ? new(url!, bare) : null;
    }

    private static bool NamesHost(WebUrl url) => url.IsAddress || HostParser.IsDnsName(url.Host);

    /// <summary>
    /// Tells a host from a word, a number, a file's path or an e-mail address, which all parse after "https://".
    /// </summary>
    private static bool IsBareHost(ReadOnlySpan<char> text, WebUrl url) =>
        text[0] is not ('/' or '\\') && !url.Site.HasCredentials && (url.IsAddress
            ? text[0] == '[' || text.StartsWith(url.Host)
            : url.Host.AsSpan().TrimEnd('.').Contains('.') || url.Host == "localhost" || url.Port != 443);

    // What follows the colon in "example.com:8080" is a port.
    [GeneratedRegex("^[A-Za-z][A-Za-z0-9+.-]*:(?![0-9]+(?:[/?#]|$))")]
    private static partial Regex Scheme();
}
