using System.IO.Enumeration;
using System.Net;
using System.Net.Sockets;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>The user's <c>PATTERN=ADDRESS</c> rules. A whole name beats a wildcard, and a longer pattern a shorter.</summary>
internal sealed class ResolveRules
{
    private readonly Dictionary<string, IPAddress> names = [];
    private readonly (string Pattern, IPAddress Address)[] wildcards;

    public ResolveRules(IEnumerable<string> rules)
    {
        foreach (var (pattern, address) in rules.Select(Parse))
        {
            names[pattern] = address;
        }

        wildcards = [.. names.Where(rule => rule.Key.Contains('*')).OrderByDescending(rule => rule.Key.Length)
            .Select(rule => (rule.Key, rule.Value))];
    }

    public IEnumerable<IPAddress> Addresses => names.Values;

    /// <summary>The addresses of a host that is an address itself, has a rule or means this machine. Otherwise null.</summary>
    public IPAddress[]? WithoutDns(string host) =>
        IPAddress.TryParse(host, out var literal) ? [literal]
        : Find(host) is { } ruled ? [ruled]
        : AddressGuard.IsLocalName(host) ? [IPAddress.Loopback, IPAddress.IPv6Loopback]
        : null;

    public IPAddress? Find(string host)
    {
        host = host.TrimEnd('.');
        return names.GetValueOrDefault(host)
            ?? Array.Find(wildcards, rule => FileSystemName.MatchesSimpleExpression(rule.Pattern, host)).Address;
    }

    private static (string Pattern, IPAddress Address) Parse(string rule) =>
        rule.Split('=', StringSplitOptions.TrimEntries) is [var pattern, var text]
        && pattern.AsSpan().IndexOfAny(":/@") < 0
        && WebUrl.TryParse($"http://{pattern}/", null, out var url)
        && IPAddress.TryParse(text, out var address)
        && (address.AddressFamily == AddressFamily.InterNetwork ? address.ToString() == text : !text.Contains("]:"))
            ? (url.Host.TrimEnd('.'), address)
            : throw new InputException(
                $"FetchOptions.Resolve \"{rule}\" is not a host pattern and an IP address without ports, "
            + "such as \"*.test=127.0.0.1\".");
}
