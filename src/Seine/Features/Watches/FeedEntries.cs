using System.Text;
using System.Text.RegularExpressions;
using Seine.Parsing;
using Seine.Sitemaps;
using Seine.Urls;
using Capture = Seine.Catalog.Capture;

namespace Seine.Watching;

/// <summary>A URL that a watch goes on to.</summary>
/// <param name="FeedSummary">What a feed says of the entry: its title, and then its summary.</param>
internal readonly record struct WatchLink(WebUrl Url, string? FeedSummary = null);

internal static partial class FeedEntries
{
    /// <summary>
    /// The entries of an RSS or Atom feed. Null for any other page, and for a feed whose entries have no links.
    /// </summary>
    public static List<WatchLink>? Of(Capture capture, UrlCleaner cleaner)
    {
        var (url, (type, bytes)) = (capture.Candidate.Url, capture.Source);
        if (MediaSniffer.Sniff(type, bytes.Span) != MediaKind.Feed)
        {
            return null;
        }

        var xml = Encoding.UTF8.GetString((Charsets.CharsetSniffer.ForText(bytes.Span, type)?.ToUtf8(bytes) ?? bytes).Span);
        var entries = EntryStart().Split(xml).Skip(1).Take(WatchedPages.MostPages)
            .Select(entry => Encoding.UTF8.GetBytes($"<rss>{entry}")).ToList();
        List<WatchLink> links = [];
        foreach (var entry in entries)
        {
            if (SitemapReader.Read(entry, capture.Content?.BaseUrl ?? url).Pages is [var link, ..] && link.Url != url)
            {
                var feedSummary = PageParser.Parse(url, "application/rss+xml; charset=utf-8", entry, ParseOptions.Default).Text;
                links.Add(new WatchLink(cleaner.Clean(link.Url), feedSummary));
            }
        }

        return links.Count == 0 && entries.Count > 0 ? null : links;
    }

    [GeneratedRegex(@"(?=<(?:item|entry)[\s>])")]
    private static partial Regex EntryStart();
}
