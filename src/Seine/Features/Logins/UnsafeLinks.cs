using System.Collections.Concurrent;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Logins;

/// <summary>Refuses a URL by its own words, or by the label of any link to it. A seed is never refused.</summary>
internal sealed class UnsafeLinks : ICrawlHooks
{
    private const string Code = "unsafe_link";

    private readonly ConcurrentDictionary<ulong, Reason> labelled = [];

    /// <summary>Takes up what earlier runs learnt from labels.</summary>
    public UnsafeLinks Resume(Database catalog)
    {
        foreach (var row in catalog.Query("SELECT url, detail FROM skipped JOIN urls ON id = url_id WHERE reason = ?1", Code))
        {
            labelled[WebUrl.FromHref(row.Text(0)).Key] = new(Code, row.Text(1));
        }

        return this;
    }

    public Reason? Judge(Candidate candidate) =>
        candidate is { Depth: 0, Redirects: 0 } or { Role: not (UrlRole.Page or UrlRole.Detour) } ? null
        : labelled.GetValueOrDefault(candidate.Url.Key) ?? Because(ActionWords.InUrl(candidate.Url));

    public VisitWriter? Analyse(Capture capture)
    {
        foreach (var link in capture.Links)
        {
            // A button that a script works often links to its own page.
            if (link.Anchor is { } anchor && link.Url != capture.Candidate.Url
                && Because(ActionWords.InLink(anchor, link.Url)) is { } reason)
            {
                labelled[link.Url.Key] = reason;
            }
        }

        return null;
    }

    private static Reason? Because(string? effect) =>
        effect is null ? null
            : new(Code, $"the crawl has credentials, and this link may {effect}. To fetch it, give it as a seed");
}
