namespace Seine.Inputs;

/// <summary>A crawl folder.</summary>
internal static class CrawlSource
{
    public static FileInfo CatalogOf(string folder) => new(Path.Combine(folder, "crawl.db"));

    public static IEnumerable<InputPiece> Read(InputScan scan) =>
        throw scan.Refusal("This is a crawl folder. Export it as JSON Lines, and give that file.");
}
