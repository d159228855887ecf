namespace Seine.Urls;

/// <summary>
/// The Public Suffix List, with its private section: <c>a.github.io</c> and <c>b.github.io</c> have different owners.
/// Hosts are spelled as <see cref="WebUrl.Host"/> spells them.
/// </summary>
internal sealed class PublicSuffixList
{
    private static readonly Lazy<PublicSuffixList> Shipped = new(() =>
    {
        using var text = new StreamReader(typeof(PublicSuffixList).Assembly.GetManifestResourceStream("public_suffix_list.dat")!);
        return new(text, "the shipped list");
    });

    private readonly Dictionary<string, Rules>.AlternateLookup<ReadOnlySpan<char>> rules;
    private readonly int mostLabels;

    private PublicSuffixList(TextReader text, string source)
    {
        var rules = new Dictionary<string, Rules>(12_000, StringComparer.Ordinal);
        for (var number = 1; text.ReadLine()?.Trim() is { } line; number++)
        {
            if (line is "" or ['/', '/', ..])
            {
                continue;
            }

            var rule = line.AsSpan().IndexOfAny(' ', '\t') is >= 0 and var space ? line[..space] : line;
            var (kind, name) = rule switch
            {
                ['!', .. var rest] => (Rules.Exception, rest),
                ['*', '.', .. var rest] => (Rules.Wildcard, rest),
                _ => (Rules.Plain, rule),
            };
            name = HostParser.Parse(name) is { } host && HostParser.IsDnsName(host)
                ? host
                : throw NotAList($"{source}, line {number},");
            rules[name] = rules.GetValueOrDefault(name) | kind;
            mostLabels = Math.Max(mostLabels, rule.Count('.') + 1);
        }

        this.rules = rules.Count > 0 ? rules.GetAlternateLookup<ReadOnlySpan<char>>() : throw NotAList(source);
    }

    [Flags]
    private enum Rules
    {
        Plain = 1,
        Wildcard = 2,
        Exception = 4,
    }

    public static PublicSuffixList Default => Shipped.Value;

    /// <summary>Reads a list in the format of publicsuffix.org.</summary>
    public static PublicSuffixList Load(string path)
    {
        try
        {
            using var text = new StreamReader(path);
            return new(text, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the public suffix list: {error.Message}", error);
        }
    }

    /// <summary>The part under which anyone can register names, such as <c>co.uk</c>. Null for an IP address.</summary>
    public string? Suffix(string host)
    {
        var name = host.AsSpan().TrimEnd('.');
        return SuffixStart(name) is { } start ? name[start..].ToString() : null;
    }

    /// <summary>The suffix and one more label. Null for an IP address, and for a host that is itself a suffix.</summary>
    public string? RegistrableDomain(string host)
    {
        var name = host.AsSpan().TrimEnd('.');
        return SuffixStart(name) is > 0 and var start ? name[LabelBefore(name, start)..].ToString() : null;
    }

    private int? SuffixStart(ReadOnlySpan<char> name)
    {
        if (name is [] or ['.', ..] || HostParser.IsAddress(name))
        {
            return null;
        }

        // A top-level domain is a suffix whether or not it is listed.
        var (suffix, start, underWildcard) = (0, name.Length + 1, true);
        for (var labels = 0; labels < mostLabels && start > 0; labels++)
        {
            var parent = start;
            start = LabelBefore(name, start);
            this.rules.TryGetValue(name[start..], out var rules);
            if (rules.HasFlag(Rules.Exception) && labels > 0)
            {
                return parent;
            }

            suffix = underWildcard || rules.HasFlag(Rules.Plain) ? start : suffix;
            underWildcard = rules.HasFlag(Rules.Wildcard);
        }

        return suffix;
    }

    private static int LabelBefore(ReadOnlySpan<char> name, int start) => name[..(start - 1)].LastIndexOf('.') + 1;

    private static InputException NotAList(string place) =>
        new($"{place} holds no public suffix rule. Get the list from https://publicsuffix.org/list/public_suffix_list.dat.");
}
