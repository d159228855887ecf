// Scrapes a paged shop into typed rows. With a folder, the same command resumes, however the last run ended.
using Seine.Crawling;

if (args.Length is not (1 or 2))
{
    Console.Error.WriteLine("Usage: ScrapeShop URL [FOLDER]");
    return 2;
}

var missing = 0L;
var options = new CrawlOptions
{
    Seeds = [args[0]],
    Follow = _ => false, // Only what OnPage enqueues is fetched.
    OnPage = async page =>
    {
        foreach (var row in page.Select(".product"))
        {
            page.Emit(new Product(row.Text("h2"), row.Text(".price")));
        }

        page.Enqueue(page.Document.Attribute("a[rel=next]", "href"));
    },
    OnEnd = status => missing = Math.Max(status.Errors, status.Warnings.Sum(warning => warning.Count)),
};

await foreach (var product in Crawler.ScrapeAsync<Product>(args is [_, var folder] ? options with { Folder = folder } : options))
{
    Console.WriteLine($"{product.Name}: {product.Price ?? "no price"}");
}

if (missing > 0)
{
    Console.Error.WriteLine($"{missing} of the pages could not be read.");
}

return missing > 0 ? 1 : 0;

internal sealed record Product(string? Name, string? Price);
