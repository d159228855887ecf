using Seine.Urls;

namespace Seine.Sitemaps;

/// <summary>The entries of one sitemap as they are found, each URL once, within the limits.</summary>
internal sealed class Listing(WebUrl source)
{
    private readonly List<SitemapEntry> pages = [];
    private readonly List<WebUrl> sitemaps = [];
    private readonly HashSet<WebUrl> seen = [];
    private readonly HashSet<string> translations = [];
    private int entries;
    private int unusable;

    // Short relative entries under a long base would otherwise take far more memory than the file.
    private long characters;

    public bool IsEmpty => seen.Count == 0;

    public bool IsFull { get; private set; }

    public void Add(string location, bool isSitemap, bool absoluteOnly, string? modified = null, string? frequency = null)
    {
        IsFull = ++entries > SitemapReader.MaxEntries || characters > SitemapReader.MaxBytes;
        if (IsFull)
        {
            return;
        }

        if (!WebUrl.TryParse(location, absoluteOnly ? null : source, out var url))
        {
            unusable++;
            return;
        }

        characters += url.Href.Length;
        if (!seen.Add(url))
        {
            return;
        }

        if (isSitemap)
        {
            sitemaps.Add(url);
        }
        else
        {
            pages.Add(new(url, SitemapDates.Parse(modified), SitemapDates.ParseFrequency(frequency)));
        }
    }

    /// <summary>A page in another language. It is listed last, as it may have an entry of its own with a date.</summary>
    public void AddTranslation(string? location)
    {
        if (location is { Length: > 0 } && translations.Count <= SitemapReader.MaxEntries)
        {
            translations.Add(location);
        }
    }

    public Sitemap ToSitemap(string? problem)
    {
        foreach (var location in translations.TakeWhile(_ => !IsFull))
        {
            if (WebUrl.TryParse(location, source, out var url) && !seen.Contains(url))
            {
                Add(url.Href, isSitemap: false, absoluteOnly: true);
            }
        }

        return new(
            pages,
            sitemaps,
            IsFull ? $"only its first {entries - 1} entries were read"
            : problem ?? (unusable > 0 ? $"{unusable} of its entries had no usable URL" : null));
    }
}
