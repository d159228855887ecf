using Seine.Urls;

namespace Seine.Scoping;

/// <summary>Domains, each of which covers its subdomains.</summary>
internal sealed class DomainList(string property, IEnumerable<string> domains)
{
    private readonly HashSet<string> names = [.. domains.Select(domain => Read(property, domain))];

    public bool IsEmpty => names.Count == 0;

    /// <summary>The entry that covers a host, or null.</summary>
    public string? Match(string host)
    {
        var lookup = names.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var rest = host.AsSpan().TrimEnd('.'); ; rest = rest[(rest.IndexOf('.') + 1)..])
        {
            if (lookup.TryGetValue(rest, out var found) || !rest.Contains('.'))
            {
                return found;
            }
        }
    }

    private static string Read(string property, string domain)
    {
        var bare = domain.Trim().TrimStart('*', '.');
        return WebUrl.TryParse(bare.Contains("://", StringComparison.Ordinal) ? bare : $"http://{bare}", null, out var url)
            && url.PathAndQuery == "/"
                ? url.Host.TrimEnd('.')
                : throw new InputException($"{property} takes a domain such as example.com, and '{domain}' is none.");
    }
}
