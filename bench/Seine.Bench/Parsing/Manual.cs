using Seine.Bench.Crawling;

namespace Seine.Bench.Parsing;

/// <summary>Reads the Debian manuals from disk.</summary>
internal static class Manual
{
    /// <summary>The selector of the element that holds each page's content.</summary>
    public static string ContentSelector(Site site) => site.Name switch
    {
        "postgresql" => "body > div:not(.navheader, .navfooter)",
        "handbook" => "body > div:not(#banner)",
        _ => "[role=main]",
    };

    /// <summary>Installs the manual if need be, and returns its pages.</summary>
    public static async Task<IEnumerable<byte[]>> PagesAsync(Site site)
    {
        await Command.OutputAsync(Command.Need, site.Package);
        return Directory.GetFiles(site.Root, "*.html", SearchOption.AllDirectories)
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllBytes);
    }
}
