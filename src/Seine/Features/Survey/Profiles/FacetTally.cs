using System.Runtime.InteropServices;
using System.Text;
using Seine.Storage;

namespace Seine.Profiles;

/// <summary>Counts one facet as rows go by, which is several times faster than having SQLite sort them.</summary>
internal sealed class FacetTally(SiteFacet facet, SiteFilter filter)
{
    private readonly Dictionary<string, long> counts = [];
    private readonly long[] bands = new long[20];
    private readonly char[] buffer = new char[1024];
    private readonly string? versionOf = filter.Technologies is [var first, ..] ? first.Trim() + "\t" : null;
    private long without;

    public string Column => facet switch
    {
        SiteFacet.Technology => "stack",
        SiteFacet.Version => versionOf is null ? "cms || ' ' || cms_version" : "stack",
        SiteFacet.Module => "module_names",
        _ => Enum.IsDefined(facet) ? facet.ToString() : throw new InputException($"Sites cannot be counted by {facet}."),
    };

    public void Add(Row row, int column)
    {
        if (facet is SiteFacet.Rank or SiteFacet.Inlinks && row.LongOrNull(column) is { } number)
        {
            bands[number <= 0 ? 0 : Math.Max(1, (int)Math.Ceiling(Math.Log10(number)))]++;
            return;
        }

        var bytes = row.Bytes(column);
        ReadOnlySpan<char> text = Encoding.UTF8.TryGetChars(bytes, buffer, out var length)
            ? buffer.AsSpan(0, length)
            : Encoding.UTF8.GetString(bytes);
        var hasAny = false;
        foreach (var range in text.Split('\n'))
        {
            if (ValueOf(text[range]) is { IsEmpty: false } value)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(counts.GetAlternateLookup<ReadOnlySpan<char>>(), value, out _)++;
                hasAny = true;
            }
        }

        without += hasAny ? 0 : 1;
    }

    public IReadOnlyList<FacetCount> Result(int limit) =>
    [
        .. counts.OrderByDescending(count => count.Value).ThenBy(count => count.Key, StringComparer.Ordinal)
            .Select(count => new FacetCount(count.Key.Replace('\t', ' '), count.Value))
            .Concat(bands.Select((sites, band) => new FacetCount(NameOf(band), sites)))
            .Append(new FacetCount(null, without))
            .Where(count => count.Sites > 0)
            .Take(limit),
    ];

    private static string NameOf(int band) => band switch
    {
        0 => "0",
        1 => "1-10",
        _ => $"1{new string('0', band - 2)}1-1{new string('0', band)}",
    };

    private ReadOnlySpan<char> ValueOf(ReadOnlySpan<char> line) => facet switch
    {
        SiteFacet.Technology => line[..Math.Max(0, line.IndexOf('\t'))],
        SiteFacet.Version when versionOf is not null =>
            line.Length > versionOf.Length && line.StartsWith(versionOf, StringComparison.OrdinalIgnoreCase) ? line : [],
        _ => line,
    };
}
