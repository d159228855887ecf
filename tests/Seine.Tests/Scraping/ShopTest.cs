using Seine.Crawling;
using Seine.Tests.Crawling;

namespace Seine.Tests.Scraping;

public sealed record Product(string? Name, string? Price);

/// <summary>A shop of five pages with four products each. Every third product has no price.</summary>
public abstract class ShopTest : CrawlTest
{
    protected ShopTest()
    {
        foreach (var page in Enumerable.Range(0, 5))
        {
            var rows = Products.Skip(page * 4).Take(4).Select(product =>
                $"<li class=product><h2>{product.Name}</h2>"
                + (product.Price is null ? "" : $"<b class=price>{product.Price}</b>"));
            Web.Add($"a.test/shop/{page}.html",
                $"<ul>{string.Concat(rows)}</ul>{(page < 4 ? $"<a href={page + 1}.html>Next</a>" : "")}");
        }
    }

    protected static Product[] Products { get; } =
        [.. Enumerable.Range(0, 20).Select(i => new Product($"P{i}", i % 3 == 0 ? null : $"{i}.00"))];

    protected CrawlOptions Shop => From("a.test/shop/0.html") with { OnPage = EmitProducts };

    protected static Task EmitProducts(FetchedPage page)
    {
        foreach (var row in page.Select(".product"))
        {
            page.Emit(new Product(row.Text("h2"), row.Text(".price")));
        }

        return Task.CompletedTask;
    }

    protected Product[] Stored() => Read(crawl => crawl.Items<Product>().Select(row => row.Item).ToArray());
}
