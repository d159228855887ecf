namespace Seine.Sitemaps;

/// <summary>Finds the entries of a sitemap, an index, RSS or Atom. Namespaces are often wrong, so tags go by their local names.</summary>
internal ref struct XmlListing
{
    // A URL directly in its entry ranks 1, a deeper one its depth. These two serve only where there is no other.
    private const int IdentifierRank = int.MaxValue - 2;
    private const int BareTextRank = int.MaxValue - 1;

    private readonly Listing _listing;
    private XmlScanner _xml;
    private Entry? _entry;
    private ReadOnlySpan<byte> _entryPrefix;

    private XmlListing(ReadOnlySpan<byte> xml, Listing listing)
    {
        _xml = new(xml);
        _listing = listing;
    }

    /// <summary>Returns whether the text is one of those formats.</summary>
    /// <param name="closed">Whether its root element was closed.</param>
    public static bool Read(ReadOnlySpan<byte> xml, Listing listing, out bool closed) => new XmlListing(xml, listing).Read(out closed);

    private bool Read(out bool closed)
    {
        var (found, isFeed) = (false, false);
        closed = false;
        while (!_listing.IsFull && _xml.NextTag())
        {
            var isFeedRoot = _xml.Is("rss"u8) || _xml.Is("feed"u8) || _xml.Is("RDF"u8);
            if (isFeedRoot ? _entry is null : _xml.Is("urlset"u8) || _xml.Is("sitemapindex"u8))
            {
                (found, isFeed, closed) = (true, isFeedRoot, _xml.IsEnd || _xml.IsEmpty);
            }
            else if (found && (_entry is null || _xml.Prefix.SequenceEqual(_entryPrefix))
                && (isFeed ? _xml.Is("item"u8) || _xml.Is("entry"u8) : _xml.Is("url"u8) || _xml.Is("sitemap"u8)))
            {
                EndEntry();
                BeginEntry();
            }
            else if (_entry is not null)
            {
                _entry.Depth += _xml.IsEnd ? -1 : _xml.IsEmpty ? 0 : 1;
                ReadField(_entry);
            }
        }

        EndEntry();
        return found;
    }

    private void BeginEntry()
    {
        if (!_xml.IsEnd && !_xml.IsEmpty)
        {
            _entryPrefix = _xml.Prefix;
            _entry = new() { IsSitemap = _xml.Is("sitemap"u8) };
            _entry.Offer(_xml.ReadText(), BareTextRank);
        }
    }

    private void ReadField(Entry entry)
    {
        if (_xml.IsEnd)
        {
            return;
        }

        // Under another prefix, "loc" is an image's and "link" a translation's.
        var isOwn = _xml.Prefix.SequenceEqual(_entryPrefix);
        if (isOwn && (_xml.Is("loc"u8) || _xml.Is("link"u8)) && _xml.Attribute("rel"u8) is null or "alternate")
        {
            entry.Offer(_xml.Attribute("href"u8) ?? _xml.ReadText(), entry.Depth + (_xml.IsEmpty ? 1 : 0));
        }
        else if (isOwn && _xml.Is("guid"u8) && _xml.ReadText() is var guid && guid.StartsWith("http", StringComparison.Ordinal))
        {
            entry.Offer(guid, IdentifierRank);
        }
        else if (_xml.Is("lastmod"u8) || _xml.Is("updated"u8))
        {
            entry.Modified ??= _xml.ReadText();
        }
        else if (_xml.Is("pubDate"u8) || _xml.Is("published"u8) || _xml.Is("date"u8) || _xml.Is("publication_date"u8))
        {
            entry.Published ??= _xml.ReadText();
        }
        else if (_xml.Is("changefreq"u8))
        {
            entry.Frequency = _xml.ReadText();
        }
    }

    private void EndEntry()
    {
        if (_entry is { Location: { } location } entry && !_listing.IsFull)
        {
            _listing.Add(location, entry.IsSitemap, entry.Rank >= IdentifierRank, entry.Modified ?? entry.Published, entry.Frequency);
        }

        _entry = null;
    }

    private sealed class Entry
    {
        public bool IsSitemap { get; init; }

        public int Depth { get; set; }

        public string? Location { get; private set; }

        public int Rank { get; private set; } = int.MaxValue;

        public string? Modified { get; set; }

        public string? Published { get; set; }

        public string? Frequency { get; set; }

        public void Offer(string location, int rank)
        {
            if (location.Length > 0 && rank < Rank)
            {
                (Location, Rank) = (location, rank);
            }
        }
    }
}
