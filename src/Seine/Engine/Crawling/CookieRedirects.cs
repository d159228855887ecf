using Seine.Catalog;
using Seine.Frontier;
using Seine.Judging;
using Seine.Scoping;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>
/// Some sites send a page's reader away to set a cookie, and back. The page has been fetched by then, and the other end may lie
/// outside the scope, so neither step is an ordinary link. It is used under the database's gate.
/// </summary>
internal sealed class CookieRedirects(CrawlPlan plan, CatalogWriter catalog, ScopeRoots roots)
{
    /// <summary>A loop of redirects that keeps setting cookies is followed this far.</summary>
    private const int MostHops = 8;

    /// <summary>The URLs to ask for after a response, whether or not they have been fetched.</summary>
    public IEnumerable<Candidate> After(Capture capture)
    {
        var (from, isDetour) = (capture.Candidate, capture.Candidate.Role == UrlRole.Detour);
        var target = isDetour ? LinkSteps.OnwardUrl(capture) : capture.RedirectTo;
        if (target is null || target == from.Url || !(capture.IsPage || isDetour) || from.Redirects >= MostHops
            || capture.Links.Count == 0)
        {
            return [];
        }

        var next = LinkSteps.Step(from, target, OutlinkKind.Redirect);
        if (from.Role != UrlRole.Asset && !plan.Options.IsUnscoped && !roots.Contains(target))
        {
            // Only where there is a sign that it leads back. Most redirects out of a scope are plain moves, or links elsewhere.
            var hasWayBack = isDetour
                ? WallRedirects.HasReturnAddress(target)
                : WallRedirects.HasReturnAddress(target) && NamesPage(Uri.UnescapeDataString(target.Query), from.Url);
            var mayReturn = (isDetour || capture.IsTemporaryRedirect)
                && (hasWayBack || plan.DomainOf(target.Host) == plan.DomainOf(from.Url.Host));
            if (mayReturn && !isDetour && catalog.Visits.HasSetCookieSince(target, capture.At))
            {
                // The cookie came while this request was under way.
                return [capture.Candidate with { Redirects = next.Redirects }];
            }

            return mayReturn && !catalog.Visits.WasDeadEnd(target) ? [next with { Role = UrlRole.Detour, Priority = 0 }] : [];
        }

        var setsCookie = capture.Answer!.SetsCookie;
        var leadsBack = catalog.Visits.RedirectsWithCookie(target.Href, from.Url.Href, setsCookie, MostHops);

        // Other pages may have been sent the same way before the cookie came.
        var waiting = isDetour && (leadsBack || setsCookie) ? catalog.Visits.RedirectingTo(from.Url) : [];
        return waiting.Where(page => !leadsBack || page.Url != target)
            .Select(page => page with { Redirects = next.Redirects, Priority = -page.Depth }).Concat(leadsBack ? [next] : []);
    }

    private static bool NamesPage(string query, WebUrl page) => query.Contains(page.Host, StringComparison.Ordinal)
        || query.Contains($"={Uri.UnescapeDataString(page.Path)}", StringComparison.Ordinal);
}
