// An ASP.NET Core app that crawls a shop in the background, recrawls it every hour, and serves its prices.
using Seine.Catalog;
using Seine.Crawling;
using Seine.Hosting;

var builder = WebApplication.CreateBuilder(args);
var (shop, folder) = (builder.Configuration["shop"], builder.Configuration["folder"] ?? "shop");
if (shop is null)
{
    Console.Error.WriteLine("Usage: WebApp --shop URL [--folder FOLDER] [--urls ADDRESS]");
    return 2;
}

builder.Services.AddSeine(new CrawlOptions { Seeds = [shop], Folder = folder })
    .AddAnalyser<ProductReader>()
    .OnItem<Product>((product, _, _) => Console.Out.WriteLineAsync($"Seen {product.Name}: {product.Price ?? "no price"}"))
    .RecrawlEvery(TimeSpan.FromHours(1));

var app = builder.Build();
app.MapGet("/crawl", (HostedCrawl crawl) => crawl);
app.MapGet("/products", () =>
{
    using var crawl = CrawlFolder.Open(folder);
    return crawl.Items<Product>().Select(row => row.Item).ToList();
});
app.Run();
return 0;

internal sealed record Product(string? Name, string? Price);

// It is made for each page, so it may take scoped services such as a DbContext.
internal sealed class ProductReader(IConfiguration settings) : IPageAnalyser
{
    public Task AnalyseAsync(FetchedPage page)
    {
        foreach (var row in page.Select(settings["rows"] ?? ".product"))
        {
            page.Emit(new Product(row.Text("h2"), row.Text(".price")));
        }

        return Task.CompletedTask;
    }
}
