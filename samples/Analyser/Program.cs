// Crawls a site with an analyser that finds images without alt text, and then reads its results back from the folder.
using Seine.Catalog;
using Seine.Crawling;

if (args is not [var url, var folder])
{
    Console.Error.WriteLine("Usage: Analyser URL FOLDER");
    return 2;
}

await foreach (var page in Crawler.CrawlAsync(new() { Seeds = [url], Folder = folder, Analysers = [new AltTextChecker()] }))
{
    Console.WriteLine($"{page.Error?.Code ?? $"{page.Status}"} {page.Url}");
}

// The results are stored with their pages, so these include what earlier runs found.
using var crawl = CrawlFolder.Open(folder);
foreach (var (page, image) in crawl.Items<MissingAltText>())
{
    Console.WriteLine($"No alt text for {image.Source} on {page}");
}

return crawl.Status().Warnings.Count > 0 ? 1 : 0;

internal sealed record MissingAltText(string? Source);

internal sealed class AltTextChecker : IPageAnalyser
{
    public Task AnalyseAsync(FetchedPage page)
    {
        foreach (var image in page.Select("img:not([alt])"))
        {
            page.Emit(new MissingAltText(image.Attribute("src")));
        }

        return Task.CompletedTask;
    }
}
