using Seine.Urls;

namespace Seine.Sitemaps;

/// <summary>The entries of one sitemap as they are found, each URL once, within the limits.</summary>
internal sealed class Listing(WebUrl source)
{
    private readonly List<SitemapEntry> _pages = [];
    private readonly List<WebUrl> _sitemaps = [];
    private readonly HashSet<WebUrl> _seen = [];
    private int _entries;
    private int _unusable;

    // Short relative entries under a long base would otherwise take far more memory than the file.
    private long _characters;

    public bool IsEmpty => _seen.Count == 0;

    public bool IsFull { get; private set; }

    public void Add(string location, bool isSitemap, bool absoluteOnly, string? modified = null, string? frequency = null)
    {
        IsFull = ++_entries > SitemapReader.MaxEntries || _characters > SitemapReader.MaxBytes;
        if (IsFull)
        {
            return;
        }

        if (!WebUrl.TryParse(location, absoluteOnly ? null : source, out var url))
        {
            _unusable++;
            return;
        }

        _characters += url.Href.Length;
        if (!_seen.Add(url))
        {
            return;
        }

        if (isSitemap)
        {
            _sitemaps.Add(url);
        }
        else
        {
            _pages.Add(new(url, SitemapDates.Parse(modified), SitemapDates.ParseFrequency(frequency)));
        }
    }

    public Sitemap ToSitemap(string? problem) => new(
        _pages,
        _sitemaps,
        IsFull ? $"only its first {_entries - 1} entries were read"
        : problem ?? (_unusable > 0 ? $"{_unusable} of its entries had no usable URL" : null));
}
