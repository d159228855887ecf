using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Testing;

namespace Seine.Bench.Search;

internal sealed class SearchBenchmark : IBenchmark
{
    public string Name => "search";

    public string Summary => "How often a class's name finds its page among the first three hits in the OpenJDK manual";

    public async Task<bool> RunAsync(string[] arguments)
    {
        using var nginx = await Nginx.ServeAsync(Site.OpenJdk);
        using var folder = new TempFolder();
        (await SeineProcess.RunAsync("crawl", nginx.Url, "-o", folder.Path, "--delay", "0", "--per-host", "16")).Succeeded();
        using var crawl = CrawlFolder.Open(folder.Path);
        var classes = crawl.Pages()
            .Where(page => page.IsSuccess && !page.Url.Contains("/class-use/") && char.IsUpper(NameOf(page.Url).FirstOrDefault()))
            .Select(page => page.Url).Order(StringComparer.Ordinal).ToArray();
        new Random(1).Shuffle(classes);

        List<string> missed = [];
        foreach (var url in classes[..100])
        {
            var hits = (await SeineProcess.RunAsync("search", folder.Path, NameOf(url), "--top", "3", "--json")).Succeeded().Json;
            missed.AddRange(hits.Any(hit => hit.GetProperty("url").GetString() == url) ? [] : [NameOf(url)]);
        }

        var checks = new Checks();
        checks.That(missed.Count <= 10,
            $"{100 - missed.Count} of 100 classes are in the top three. Missed: {string.Join(' ', missed)}");
        return checks.AllHeld;
    }

    private static string NameOf(string url) => Path.GetFileNameWithoutExtension(url);
}
