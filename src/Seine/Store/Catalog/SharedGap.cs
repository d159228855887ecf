namespace Seine.Catalog;

/// <summary>Something missing from a shared crawl, which no worker's folder can tell by itself.</summary>
internal sealed record SharedGap(string Code, long Count, string Example, string? Detail = null)
{
    public const string Queued = "queued", SetAside = "host_set_aside", Unchecked = "unchecked_folder";

    /// <param name="limit">The code of what left URLs queued, or null if they are no gap of their own.</param>
    public static IEnumerable<SharedGap> Named(IEnumerable<SharedGap> gaps, string? limit) =>
        gaps.Where(gap => gap.Code != Queued || limit is not null)
            .Select(gap => gap.Code == Queued ? gap with { Code = limit! } : gap);
}
