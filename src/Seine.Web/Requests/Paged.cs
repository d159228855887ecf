using Seine.Web.Markup;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Requests;

/// <summary>A part of a list.</summary>
/// <param name="Next">The <c>skip</c> that gives the next part, or null after the last.</param>
internal sealed record Paged<T>(IReadOnlyList<T> Items, int Skip, int? Next)
{
    public Paged<T> Where(Func<T, bool> keeps) => this with { Items = [.. Items.Where(keeps)] };

    /// <summary>Links to the parts before and after this one.</summary>
    public Html Links(RequestContext context, int size = Paged.Size)
    {
        string At(int skip) => Href(
            context.Http.Request.Path,
            [
                .. context.Query.Where(pair => pair.Key != "skip")
                    .SelectMany(pair => pair.Value.Select(value => (pair.Key, (object?)value))),
                ("skip", skip > 0 ? skip : null),
            ]);

        return If(Skip > 0 || Next is not null, $"""
            <nav class="pager" aria-label="More of the list">
            {If(Skip > 0, $"""<a class="button" rel="prev" href="{At(Skip - size)}">Previous</a>""")}
            <span>{If(Items.Count > 0, $"{Skip + 1:N0}–{Skip + Items.Count:N0}")}</span>
            {If(Next is not null, $"""<a class="button" rel="next" href="{At(Next ?? 0)}">Next</a>""")}</nav>
            """);
    }
}

internal static class Paged
{
    public const int Size = 50;

    private const int MostSkipped = 1_000_000_000;

    /// <param name="rest">The list from <paramref name="skip"/> on. One item more than a part is read.</param>
    public static Paged<T> Of<T>(int skip, Func<int, IEnumerable<T>> rest, int size = Size)
    {
        var items = skip is >= 0 and <= MostSkipped
            ? rest(skip).Take(size + 1).ToList()
            : throw new InputException("skip is a number from 0 to 1,000,000,000.");
        return new([.. items.Take(size)], skip, items.Count > size ? skip + size : null);
    }
}
