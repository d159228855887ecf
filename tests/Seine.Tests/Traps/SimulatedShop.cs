using System.Web;

namespace Seine.Tests.Traps;

/// <summary>A listing with sort orders, filters and paging, which all combine.</summary>
internal sealed class SimulatedShop(int products)
{
    private const int PageSize = 10;

    private static readonly Dictionary<string, string[]> Filters = new()
    {
        ["colour"] = ["red", "green", "blue", "black", "white"],
        ["size"] = ["36", "38", "40", "42"],
        ["brand"] = ["acme", "bolt", "crest"],
    };

    private static readonly string[] Orders = ["price", "name", "newest", "rating"];

    public List<string> Products { get; } = [.. Enumerable.Range(0, products).Select(number => $"/product?id={number}")];

    /// <summary>Which listings, by their parameters, link to a next page.</summary>
    public Func<IReadOnlyDictionary<string, string>, bool> Pages { get; init; } = _ => true;

    /// <summary>Every sort order begins with the same pages, as when sponsored products stand first.</summary>
    public int Pinned { get; init; }

    public Reply Answer(ServedRequest request)
    {
        var parsed = HttpUtility.ParseQueryString(request.Path.Split('?').ElementAtOrDefault(1) ?? "");
        var query = parsed.AllKeys.ToDictionary(name => name!, name => parsed[name]!);
        return request.Path.Split('?')[0] switch
        {
            "/" => Listing(query),
            "/product" => Reply.Html($"<title>Net {query["id"]}</title><main><p>{Gibberish.Of(1, 5)}</p>"
                + $"<p>{Entry(int.Parse(query["id"], null))}</p></main><a href='/'>Shop</a>"),
            _ => Reply.NotFound,
        };
    }

    private static string ValueOf(int product, string filter) => Filters[filter][product % Filters[filter].Length];

    private static string Entry(int product) =>
        $"Net {product}, {string.Join(", ", Filters.Keys.Select(filter => ValueOf(product, filter)))}, "
        + $"{10 + (product * 37 % 90)} euros";

    private Reply Listing(Dictionary<string, string> query)
    {
        string Link(string name, string value)
        {
            var changed = query.Where(pair => pair.Key != name && pair.Key != "page").Append(new(name, value));
            var pairs = changed.OrderBy(pair => pair.Key).Select(pair => $"{pair.Key}={pair.Value}");
            return $"<a href='/?{string.Join('&', pairs)}'>{value}</a> ";
        }

        var (order, page) =
            (Array.IndexOf(Orders, query.GetValueOrDefault("sort")), int.Parse(query.GetValueOrDefault("page", "1"), null));
        var matches = Enumerable.Range(0, products)
            .Where(product =>
                Filters.Keys.All(filter => !query.TryGetValue(filter, out var value) || value == ValueOf(product, filter)))
            .OrderBy(product => order < 0 || product < Pinned ? product : Pinned + (product * (11 + (6 * order)) % 61)).ToList();
        var menu = Filters.SelectMany(filter => filter.Value.Select(value => Link(filter.Key, value)))
            .Concat(Orders.Select(value => Link("sort", value)))
            .Append(page * PageSize < matches.Count && Pages(query) ? Link("page", $"{page + 1}") : "");
        var rows = matches.Skip((page - 1) * PageSize).Take(PageSize)
            .Select(product => $"<p><a href='{Products[product]}'>Details</a> {Entry(product)}</p>");
        return Reply.Html($"<title>Shop: {string.Join(", ", query.Values)}</title><nav>{string.Concat(menu)}</nav>"
            + $"<main><p>{matches.Count} products match. This is page {page}.</p>{string.Concat(rows)}</main>");
    }
}
