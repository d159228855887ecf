namespace Seine.Sitemaps;

/// <summary>
/// Finds the entries of a sitemap, an index, RSS or Atom. Namespaces are often wrong, so tags go by their local names.
/// </summary>
internal ref struct XmlListing
{
    // A URL directly in its entry ranks 1, a deeper one its depth. These two serve only where there is no other.
    private const int IdentifierRank = int.MaxValue - 2;
    private const int BareTextRank = int.MaxValue - 1;

    private readonly Listing listing;
    private XmlScanner xml;
    private Entry? entry;
    private ReadOnlySpan<byte> entryPrefix;

    private XmlListing(ReadOnlySpan<byte> xml, Listing listing)
    {
        this.xml = new(xml);
        this.listing = listing;
    }

    /// <summary>Returns whether the text is one of those formats.</summary>
    /// <param name="closed">Whether its root element was closed.</param>
    public static bool Read(ReadOnlySpan<byte> xml, Listing listing, out bool closed) =>
        new XmlListing(xml, listing).Read(out closed);

    private bool Read(out bool closed)
    {
        var (found, isFeed) = (false, false);
        closed = false;
        while (!listing.IsFull && xml.NextTag())
        {
            var isFeedRoot = xml.Is("rss"u8) || xml.Is("feed"u8) || xml.Is("RDF"u8);
            if (isFeedRoot ? entry is null : xml.Is("urlset"u8) || xml.Is("sitemapindex"u8))
            {
                (found, isFeed, closed) = (true, isFeedRoot, xml.IsEnd || xml.IsEmpty);
            }
            else if (found && (entry is null || xml.Prefix.SequenceEqual(entryPrefix))
                && (isFeed ? xml.Is("item"u8) || xml.Is("entry"u8) : xml.Is("url"u8) || xml.Is("sitemap"u8)))
            {
                EndEntry();
                BeginEntry();
            }
            else if (entry is not null)
            {
                entry.Depth += xml.IsEnd ? -1 : xml.IsEmpty ? 0 : 1;
                ReadField(entry);
            }
        }

        EndEntry();
        return found;
    }

    private void BeginEntry()
    {
        if (!xml.IsEnd && !xml.IsEmpty)
        {
            entryPrefix = xml.Prefix;
            entry = new() { IsSitemap = xml.Is("sitemap"u8) };
            entry.Offer(xml.ReadText(), BareTextRank);
        }
    }

    private void ReadField(Entry entry)
    {
        if (xml.IsEnd)
        {
            return;
        }

        // Under another prefix, "loc" is an image's and "link" a translation's.
        var isOwn = xml.Prefix.SequenceEqual(entryPrefix);
        if (isOwn && (xml.Is("loc"u8) || xml.Is("link"u8)) && xml.Attribute("rel"u8) is null or "alternate")
        {
            entry.Offer(xml.Attribute("href"u8) ?? xml.ReadText(), entry.Depth + (xml.IsEmpty ? 1 : 0));
        }
        else if (xml.Is("link"u8) && xml.Attribute("hreflang"u8) is not null && xml.Attribute("rel"u8) is "alternate")
        {
            listing.AddTranslation(xml.Attribute("href"u8));
        }
        else if (isOwn && xml.Is("guid"u8) && xml.ReadText() is var guid && guid.StartsWith("http", StringComparison.Ordinal))
        {
            entry.Offer(guid, IdentifierRank);
        }
        else if (xml.Is("lastmod"u8) || xml.Is("updated"u8))
        {
            entry.Modified ??= xml.ReadText();
        }
        else if (xml.Is("pubDate"u8) || xml.Is("published"u8) || xml.Is("date"u8) || xml.Is("publication_date"u8))
        {
            entry.Published ??= xml.ReadText();
        }
        else if (xml.Is("changefreq"u8))
        {
            entry.Frequency = xml.ReadText();
        }
    }

    private void EndEntry()
    {
        if (this.entry is { Location: { } location } entry && !listing.IsFull)
        {
            var modified = entry.Modified ?? entry.Published;
            listing.Add(location, entry.IsSitemap, absoluteOnly: entry.Rank >= IdentifierRank, modified, entry.Frequency);
        }

        this.entry = null;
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
