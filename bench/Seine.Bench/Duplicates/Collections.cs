using System.Text.Json;
using Seine.Bench.Crawling;
using Seine.Inputs;
using Seine.Testing;

namespace Seine.Bench.Duplicates;

/// <summary>The real texts that duplicates are measured on.</summary>
internal static class Collections
{
    /// <summary>The bodies of Reuters-21578.</summary>
    public static string[] News() =>
    [
        .. System.Text.Encoding.UTF8.GetString(Gzip.Unpack(File.ReadAllBytes(TestData.PathOf("news/reuters-21578.jsonl.gz"))))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line).GetProperty("body").GetString()!),
    ];

    /// <summary>The main text of each page of the Debian handbook, in all its languages.</summary>
    public static Task<string[]> HandbookAsync() => TextsOfAsync(Site.All.Single(site => site.Name == "handbook"));

    public static async Task<string[]> TextsOfAsync(Site site)
    {
        await Command.OutputAsync(Command.Need, site.Package);
        return
        [
            .. Directory.EnumerateFiles(site.Root, "*.html", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path => DocumentSource.Parse("text/html", File.ReadAllBytes(path)).Text),
        ];
    }
}
