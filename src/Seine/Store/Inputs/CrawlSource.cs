using System.Globalization;
using Seine.Catalog;

namespace Seine.Inputs;

/// <summary>
/// The 2xx pages of a crawl folder that have text, each under its URL. Fields have the names that export gives them.
/// </summary>
internal static class CrawlSource
{
    private static readonly (string Name, Func<Page, string?> Read)[] Fields =
    [
        ("url", page => page.Url),
        ("text", page => page.Text),
        ("title", page => page.Title),
        ("description", page => page.Description),
        ("depth", page => page.Depth.ToString(CultureInfo.InvariantCulture)),
        ("fetched_at", page => page.FetchedAt.UtcDateTime.ToString("O")),
        ("published", page => page.Published?.UtcDateTime.ToString("O")),
    ];

    public static FileInfo CatalogOf(string folder) => new(new FolderLayout(folder).Catalog);

    public static IEnumerable<InputPiece> Read(InputScan scan)
    {
        var columns = scan.FindColumns(Array.ConvertAll(Fields, field => field.Name));
        using var folder = new CrawlFolder(new FolderLayout(scan.File.Path), new FolderSchema([]));
        foreach (var page in folder.Pages(new PageFilter { SuccessOnly = true }))
        {
            var values = Array.ConvertAll(columns, column => column < 0 ? null : Fields[column].Read(page));
            if (values is [[_, ..] text, var id, var rank])
            {
                yield return new(new(id ?? page.Url, text) { Rank = rank });
            }
        }
    }
}
