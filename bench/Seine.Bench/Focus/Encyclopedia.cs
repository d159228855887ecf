using System.IO.Compression;
using System.Net;
using System.Text.Json;
using Seine.Testing;

namespace Seine.Bench.Focus;

/// <summary>The Wikispeedia articles of West and Leskovec as a site, with each link's title as its anchor.</summary>
internal sealed class Encyclopedia : IDisposable
{
    private readonly Dictionary<string, Article> byId;

    public Encyclopedia()
    {
        using var lines = new StreamReader(
            new GZipStream(File.OpenRead(TestData.PathOf("topics/wikispeedia.jsonl.gz")), CompressionMode.Decompress));
        Articles = [.. lines.ReadToEnd().TrimEnd().Split('\n')
            .Select(line => JsonSerializer.Deserialize<Article>(line, JsonSerializerOptions.Web)!)];
        byId = Articles.ToDictionary(article => article.Id);
        Web.Fallback = request => At(request) is not { } article ? Reply.NotFound : Reply.Html(
            $"<title>{WebUtility.HtmlEncode(article.Title)}</title><p>{WebUtility.HtmlEncode(article.Text)}</p><ul>"
            + string.Concat(article.Links.Select(id => $"<li><a href=\"/{id}\">{WebUtility.HtmlEncode(byId[id].Title)}</a>")));
    }

    public SimulatedWeb Web { get; } = new();

    public Article[] Articles { get; }

    /// <summary>Crawls with the built program, and returns the articles in the order in which they were requested.</summary>
    public async Task<List<Article>> CrawlAsync(IEnumerable<Article> seeds, int pages, params string[] flags)
    {
        using var folder = new TempFolder();
        var before = Web.RequestCount;
        (await SeineProcess.RunAsync(
        [
            "crawl", .. seeds.Select(seed => $"http://127.0.0.1:{Web.Port}/{seed.Id}"), "-o", folder.Path, "--scope", "host",
            "--delay", "0", "--max-pages", $"{pages}", .. flags,
        ])).Succeeded();
        return [.. Web.Requests.Skip(before).Select(At).OfType<Article>()];
    }

    public void Dispose() => Web.Dispose();

    private Article? At(ServedRequest request) => byId.GetValueOrDefault(request.Path[1..]);
}

internal sealed record Article(string Id, string Title, string[] Categories, string[] Links, string Text)
{
    public bool IsAbout(string subject) => Categories.Any(category => category.Split('.').Contains(subject));
}
