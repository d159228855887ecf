using Seine.Storage;
using Seine.Urls;

namespace Seine.Duplicates;

/// <summary>Says which of several pages should win, from what the catalog holds and never from the order of arrival.</summary>
internal sealed class WinnerRules(Database database, IReadOnlyList<string> preferredSuffixes, CancellationToken cancellation)
{
    private readonly string[] suffixes = ReadSuffixes(preferredSuffixes);
    private readonly Lazy<LinkCounts> links = new(() => new LinkCounts(database, cancellation));

    /// <exception cref="InputException">One is not the end of a host name.</exception>
    public static string[] ReadSuffixes(IEnumerable<string> suffixes) =>
    [
        .. suffixes.Select(suffix => suffix.TrimStart('*', '.') is [_, ..] name && !name.Any(@"/:@?#\".Contains)
            && WebUrl.TryParse($"http://{name}/", null, out var url)
                ? "." + url.Host
                : throw new InputException(
                    $"DuplicateOptions.PreferSuffixes: '{suffix}' is not the end of a host name, like uk or example.org.")),
    ];

    /// <summary>The place of the first suffix that a URL's host has, or their number if it has none.</summary>
    public static int PlaceAmong(string[] suffixes, WebUrl url) =>
        suffixes.TakeWhile(suffix => !$".{url.Host}".EndsWith(suffix, StringComparison.Ordinal)).Count();

    public WinnerRank RankOf(long page)
    {
        var url = WebUrl.FromHref(new UrlIds(database).UrlOf(page));
        return new WinnerRank(links.Value.ClaimOf(page), PlaceAmong(suffixes, url), links.Value.InLinksOf(page), url);
    }
}

/// <summary>A page's standing by the winner rules. The least is the best.</summary>
internal readonly record struct WinnerRank(CanonicalClaim Claim, int Suffix, int InLinks, WebUrl Url) : IComparable<WinnerRank>
{
    private (int, int, int, bool, int, bool) Key { get; } = (
        (int)Claim, Suffix, -InLinks, Url.Href.Contains('?'), Url.Href.Length - Url.Scheme.Length, Url.Scheme != "https");

    public int CompareTo(WinnerRank other) =>
        Key.CompareTo(other.Key) is not 0 and var order ? order : string.CompareOrdinal(Url.Href, other.Url.Href);
}

/// <summary>What canonical links say of a page, best first.</summary>
internal enum CanonicalClaim : byte
{
    NamedByAnother,
    NamesItself,
    None,
    NamesAnother,
}
