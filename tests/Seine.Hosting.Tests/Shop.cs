namespace Seine.Hosting.Tests;

public sealed record Product(string? Name, string? Price)
{
    public override string ToString() => $"{Name}: {Price ?? "no price"}";
}

/// <summary>
/// A paged shop on loopback, with four products a page. Every third has no price, and every other page has a bare image.
/// </summary>
public sealed class Shop : IDisposable
{
    public const int Endless = int.MaxValue;

    private readonly Lock gate = new();
    private int furthest;

    public Shop(int pages)
    {
        Pages = pages;
        Web.Fallback = request =>
            int.TryParse(Path.GetFileNameWithoutExtension(request.Path), out var page) ? Serve(page) : Reply.NotFound;
    }

    public SimulatedWeb Web { get; } = new();

    public int Pages { get; private set; }

    /// <summary>The length of each page's own text.</summary>
    public int Words { get; init; } = 40;

    public TimeSpan Latency { get; init; }

    public string Url => UrlOf(0);

    public int PagesServed => Web.Requests.Count(request => request.Path != "/robots.txt");

    public Product[] Products => [.. Enumerable.Range(0, Pages).SelectMany(ProductsOn)];

    public static IEnumerable<Product> ProductsOn(int page) =>
        Enumerable.Range(page * 4, 4).Select(i => new Product($"P{i}", i % 3 == 0 ? null : $"{i}.00"));

    public string UrlOf(int page) => $"http://127.0.0.1:{Web.Port}/shop/{page}.html";

    /// <summary>Gives an endless shop a last page, beyond all that were asked for.</summary>
    public void End()
    {
        lock (gate)
        {
            Pages = furthest + 3;
        }
    }

    public void Dispose() => Web.Dispose();

    private Reply Serve(int page)
    {
        lock (gate)
        {
            furthest = Math.Max(furthest, page);
            var rows = ProductsOn(page).Select(product => $"<li class=product><h2>{product.Name}</h2>"
                + (product.Price is null ? "" : $"<b class=price>{product.Price}</b>"));
            var html = $"""
                <title>Page {page}</title><main><p>{Prose.Of(page, Words)}</p><ul>{string.Concat(rows)}</ul></main>
                <img src=/{page}.png {(page % 2 == 0 ? "alt=Nets" : "")}>
                {(page + 1 < Pages ? $"<a rel=next href={page + 1}.html>Next</a>" : "")}
                """;
            return Reply.Html(html) with { Latency = Latency };
        }
    }
}
