namespace Seine.Bench.Crawling;

/// <summary>A real site from a Debian package. Its pages link to outside hosts, so every crawl of it stays on loopback.</summary>
internal sealed record Site(string Name, string Package, string Root)
{
    public static Site OpenJdk { get; } = new("openjdk", "openjdk-17-doc", "/usr/share/doc/openjdk-17-jre-headless/api");

    public static Site PostgreSql { get; } = new("postgresql", "postgresql-doc-15", "/usr/share/doc/postgresql-doc-15/html");

    public static IReadOnlyList<Site> All { get; } =
    [
        OpenJdk,
        PostgreSql,
        new("python", "python3.11-doc", "/usr/share/doc/python3.11/html"),
        new("handbook", "debian-handbook", "/usr/share/doc/debian-handbook/html"),
    ];

    /// <summary>The file that is served at a URL, or null for a folder's listing.</summary>
    public string? FileAt(string url) =>
        Root + Uri.UnescapeDataString(new Uri(url).AbsolutePath) is var path && File.Exists(path) ? path
        : File.Exists(path + "index.html") ? path + "index.html"
        : null;
}
