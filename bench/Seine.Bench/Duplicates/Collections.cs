using System.Text.Json;
using Seine.Parsing;
using Seine.Testing;
using Seine.Urls;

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
    public static async Task<string[]> HandbookAsync()
    {
        await Command.OutputAsync(Command.Need, "debian-handbook");
        return
        [
            .. Directory.EnumerateFiles("/usr/share/doc/debian-handbook/html", "*.html", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path => PageParser.Parse(WebUrl.Parse("http://localhost/"), "text/html", File.ReadAllBytes(path), new()).Text),
        ];
    }
}
