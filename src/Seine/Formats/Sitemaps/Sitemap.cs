using Seine.Urls;

namespace Seine.Sitemaps;

/// <summary>The pages and further sitemaps that a sitemap or a feed lists, each once. Threads may share one.</summary>
public sealed class Sitemap
{
    internal Sitemap(IReadOnlyList<SitemapEntry> pages, IReadOnlyList<WebUrl> sitemaps, string? problem) =>
        (Pages, Sitemaps, Problem) = (pages, sitemaps, problem);

    /// <summary>The pages, in the file's order, and then their translations.</summary>
    public IReadOnlyList<SitemapEntry> Pages { get; }

    /// <summary>The sitemaps that an index names. They are not fetched.</summary>
    public IReadOnlyList<WebUrl> Sitemaps { get; }

    /// <summary>Why a part of it could not be read, or null. What could be read is listed either way.</summary>
    public string? Problem { get; }

    /// <summary>Reads a sitemap, an index, a list of URLs, RSS or Atom, plain or gzipped. The bytes decide which.</summary>
    /// <param name="body">The file. Its first 50 MiB, uncompressed, and 250,000 entries are read.</param>
    /// <param name="url">Its address, against which relative entries resolve. Nothing is fetched.</param>
    /// <exception cref="InputException">The address is not an http or https URL.</exception>
    /// <exception cref="InvalidDataException">It is of none of those formats, or so damaged that it yields no entry.</exception>
    public static Sitemap Parse(ReadOnlyMemory<byte> body, string url)
    {
        var source = WebUrl.Parse(url);
        var sitemap = SitemapReader.Read(body, source);
        return sitemap is { Pages: [], Sitemaps: [], Problem: { } problem }
            ? throw new InvalidDataException($"The sitemap {source} cannot be read: {problem}.")
            : sitemap;
    }
}

/// <summary>A page that a sitemap lists.</summary>
/// <param name="Url">Its <c>loc</c>.</param>
/// <param name="LastModified">Its <c>lastmod</c>, or else the date of its publication.</param>
/// <param name="ChangeEvery">Its <c>changefreq</c>. "always" is zero, and "never" is ten years.</param>
public readonly record struct SitemapEntry(WebUrl Url, DateTimeOffset? LastModified, TimeSpan? ChangeEvery);
