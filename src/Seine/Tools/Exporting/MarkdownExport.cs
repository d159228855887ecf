using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Seine.Archiving;
using Seine.Catalog;
using Seine.Disks;
using Seine.Parsing;
using Seine.Storage;
using Seine.Units;
using Seine.Urls;

namespace Seine.Exporting;

/// <summary>One Markdown file a page, headed by YAML front matter that says where it came from.</summary>
internal static class MarkdownExport
{
    public static void Write(CrawlFolder crawl, IEnumerable<Page> pages, string folder)
    {
        if (File.Exists(folder))
        {
            throw new InputException($"{folder} is a file. Markdown is written as a folder of files: name one.");
        }

        Durable.CreateFolder(folder);
        using var files = new OutputBatch();
        var names = new MarkdownNames();
        foreach (var page in pages)
        {
            var url = WebUrl.FromHref(page.Url);
            var path = Path.Combine(folder, names.Next(url));
            var (type, body) = crawl.RenderedBody(page) is { } dom
                ? (Exchange.DomType, dom)
                : (page.ContentType, crawl.Body(page));
            var text = Encoding.UTF8.GetBytes(FrontMatter(page) + MarkdownWriter.Write(url, type, body));
            files.Write(path, file => file.Write(text));
        }

        files.Commit();
    }

    private static string FrontMatter(Page page)
    {
        (string Name, string? Value)[] entries =
        [
            ("url", page.Url), ("title", page.Title), ("language", page.Language), ("fetched_at", Times.Rfc3339(page.FetchedAt)),
        ];
        var lines = entries.Where(entry => entry.Value is not null).Select(entry => $"{entry.Name}: {Quoted(entry.Value!)}\n");
        return $"---\n{string.Concat(lines)}---\n\n";
    }

    // A JSON string is a YAML string, and nothing in one can end it.
    private static string Quoted(string value) =>
        $"\"{JsonEncodedText.Encode(value, JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value.Replace("<", @"\u003C")}\"";
}
