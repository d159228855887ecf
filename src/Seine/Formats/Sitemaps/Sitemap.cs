using Seine.Urls;

namespace Seine.Sitemaps;

/// <summary>The pages and further sitemaps that a sitemap or a feed lists.</summary>
/// <param name="Problem">Why some or all of it could not be read, or null. What could be read is listed either way.</param>
internal sealed record Sitemap(IReadOnlyList<SitemapEntry> Pages, IReadOnlyList<WebUrl> Sitemaps, string? Problem);

/// <param name="ChangeEvery">The site's own estimate. "always" is zero, and "never" is ten years.</param>
internal readonly record struct SitemapEntry(WebUrl Url, DateTimeOffset? LastModified, TimeSpan? ChangeEvery);
