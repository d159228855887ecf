using Seine.Urls;

namespace Seine.Traps;

/// <summary>
/// A segment of a URL's path, or a parameter. A parameter whose value is a path gives one part for each segment.
/// </summary>
/// <param name="Name">A parameter's name, or a segment's place, such as <c>/*/*/</c> for the last of three.</param>
/// <param name="Key">The hash of the host and the value, which is the same wherever the value stands in a URL.</param>
internal sealed record UrlPart(string Name, string Value, UrlPartKind Kind, bool IsParameter, ulong Key)
{
    private const int LongestNumber = 8;

    /// <summary>The hash of this value under this name.</summary>
    public ulong PlacedKey => IsParameter ? Key ^ Trap.Hash(Name) : Key;

    /// <summary>It is a segment of a parameter's value, but not the last. A folder names no view.</summary>
    public bool IsFolder { get; init; }

    /// <summary>The hash of the parameter's value up to this segment. Folders of one name in two places are two pages.</summary>
    public ulong PathKey { get; init; } = Key;

    public bool IsWord => Kind == UrlPartKind.Word;

    /// <summary>What a parameter lists, without signs: 2 and 1 for <c>2.-1</c>. Empty if its value is no list.</summary>
    public string[] Members => IsParameter && (Value.AsSpan().ContainsAny(",.|") || Value.StartsWith('-'))
        ? Array.ConvertAll(Value.Split([',', '.', '|']), member => member.TrimStart('-'))
        : [];

    public static List<UrlPart> Of(WebUrl url)
    {
        List<UrlPart> parts = [];
        var host = Trap.Hash(url.Authority);
        void Add(string name, string escaped, bool isParameter)
        {
            // One title is often written with spaces in one URL and with underscores in the next.
            var value = Uri.UnescapeDataString(escaped.Replace('+', '_')).Replace(' ', '_');
            var pieces = isParameter ? value.Split('/') : [value];
            var path = 0UL;
            foreach (var (place, piece) in pieces.Index())
            {
                var key = (Trap.Hash(piece) + host) * 0x9E3779B97F4A7C15;
                path = (path * 31) + key;
                parts.Add(new(name, piece, KindOf(piece), isParameter, key)
                {
                    IsFolder = place < pieces.Length - 1,
                    PathKey = path,
                });
            }
        }

        var segments = url.Path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        for (var place = 0; place < segments.Length; place++)
        {
            var others = Enumerable.Range(0, segments.Length).Select(other => other == place ? "/{0}" : "/*");
            Add(string.Concat(others), segments[place], isParameter: false);
        }

        foreach (var pair in url.Query.TrimStart('?').Split(['&', ';'], StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, value) = pair.Split('=', 2) is [var left, var right] ? (left, right) : ("", pair);
            Add(name, value, isParameter: true);
        }

        return parts;
    }

    /// <summary>Both stand in folders of one parameter, and not in the same. A whole value, as a title is, fits in any.</summary>
    public bool IsInAnotherFolderThan(UrlPart other) =>
        IsWord && Name == other.Name && PathKey != other.PathKey && PathKey != Key && other.PathKey != other.Key;

    /// <summary>The part as a person would write it, with something in the place of its value.</summary>
    public string With(string value) => IsParameter ? $"{Name}={value}" : Name.Replace("{0}", value);

    /// <summary>
    /// Such as <c>h=# beside f</c>. One name may be a page's id in one kind of URL, and its revision in another.
    /// </summary>
    public string AnyIdAmong(List<UrlPart> parts)
    {
        var company = parts.Where(other => other.IsParameter && other.Name != Name)
            .Select(other => other.Kind == UrlPartKind.Token ? other.With("#") : other.Name)
            .Distinct().Order(StringComparer.Ordinal).ToList();
        return company.Count == 0 ? With("#") : $"{With("#")} beside {string.Join(", ", company)}";
    }

    private static UrlPartKind KindOf(string value) =>
        value.Length is > 0 and <= LongestNumber && value.All(char.IsAsciiDigit) ? UrlPartKind.Number
        : value.Split('-') is var pieces && Array.TrueForAll(pieces, piece => piece.All(char.IsAsciiHexDigit))
            && Trap.IsToken(value)
            || (pieces.Length == 1 && value.All(char.IsAsciiLetterOrDigit) && Trap.IsToken(value))
            ? UrlPartKind.Token
        : UrlPartKind.Word;
}

internal enum UrlPartKind
{
    Word,

    /// <summary>Short, so the same one means different things in different places.</summary>
    Number,

    /// <summary>A hash, a time stamp or the like, which means one thing wherever it stands.</summary>
    Token,
}
