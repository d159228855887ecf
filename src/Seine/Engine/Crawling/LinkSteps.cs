using Seine.Catalog;
using Seine.Frontier;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>Where one step from a page leads, and what it makes of the URL at its end.</summary>
internal static class LinkSteps
{
    public static Candidate Step(Candidate from, WebUrl url, OutlinkKind kind) => new(url, DepthOf(from.Depth, kind))
    {
        Referrer = from.Url.Href,
        Role = RoleOf(from.Role, kind),
        Priority = -DepthOf(from.Depth, kind),
        IsGuess = from.IsGuess && kind == OutlinkKind.Redirect,

        // An index that leads to ever more indexes is bounded as redirects are.
        Redirects = kind is OutlinkKind.Redirect or OutlinkKind.Sitemap ? from.Redirects + 1 : 0,
    };

    public static int DepthOf(int from, OutlinkKind kind) =>
        kind is OutlinkKind.Redirect or OutlinkKind.Sitemap ? from : from + 1;

    public static UrlRole RoleOf(UrlRole from, OutlinkKind kind) => kind switch
    {
        OutlinkKind.Redirect => from == UrlRole.Detour ? UrlRole.Page : from,
        OutlinkKind.Asset => UrlRole.Asset,
        OutlinkKind.Sitemap => UrlRole.Sitemap,
        _ => UrlRole.Page,
    };

    /// <summary>What to try where a guessed https did not answer.</summary>
    public static Candidate? HttpFallback(Capture capture) =>
        capture.IsWrongGuess ? new Candidate(capture.Candidate.Url.OverPlainHttp()) : null;

    /// <summary>Where a page sends its reader at once: by a redirect, or by a refresh that is all that it holds.</summary>
    public static WebUrl? OnwardUrl(Capture capture) => capture.RedirectTo
        ?? (capture.Links.Where(link => link.Kind is not (OutlinkKind.Asset or OutlinkKind.Canonical or OutlinkKind.Guess))
            .Take(2).ToList()
            is [{ Kind: OutlinkKind.Refresh } refresh] ? refresh.Url : null);
}
