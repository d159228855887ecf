namespace Seine.Bench.Parsing;

/// <summary>One of Debian's HTML manuals, and the selector of the element that holds each page's content.</summary>
internal sealed record Manual(string Package, string Folder, string Content)
{
    public static IReadOnlyList<Manual> All { get; } =
    [
        new("openjdk-17-doc", "api", "main"),
        new("postgresql-doc-15", "html", "body > div:not(.navheader, .navfooter)"),
        new("python3.11-doc", "html", "[role=main]"),
        new("debian-handbook", "html", "body > div:not(#banner)"),
    ];

    /// <summary>Installs the manual if need be, and returns its pages.</summary>
    public async Task<IEnumerable<byte[]>> PagesAsync()
    {
        await Command.OutputAsync(Command.Need, Package);
        return Directory.GetFiles($"/usr/share/doc/{Package}/{Folder}/", "*.html", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllBytes);
    }
}
