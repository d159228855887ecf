using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Urls;

namespace Seine.Scoping;

/// <summary>
/// Fits the scope to what a seed's page shows. A seed that redirects takes its scope along. One whose links all lead out of the
/// scope widens it under <see cref="CrawlScope.Auto"/>, and otherwise leaves a warning.
/// </summary>
internal sealed class SeedScope(CrawlOptions options, CatalogWriter catalog, ScopeRoots roots)
{
    /// <summary>Is told of the URL that has come into scope, and why.</summary>
    public required Action<WebUrl, string> Widened { get; init; }

    /// <summary>
    /// Some applications put nofollow on every page, to keep search engines out. Where a seed is such a page, obeying would leave
    /// nothing of the site that the user asked for. A link's own nofollow and robots.txt still hold.
    /// </summary>
    public bool OverridesNoFollow(Capture page)
    {
        if (options is not { Scope: CrawlScope.Auto, IgnoreRobots: false }
            || page is not { IsSuccess: true, Content.NoFollow: true })
        {
            return false;
        }

        var (url, name) = (page.Candidate.Url, $"all_nofollow {page.Candidate.Url.Authority}");
        if (page.Candidate is { Depth: 0, Role: UrlRole.Page }
            && catalog.Database.Execute("INSERT OR IGNORE INTO settings VALUES (?1, '')", name) > 0)
        {
            options.OnNotice?.Invoke(
                $"{url} marks all its links nofollow. Such pages on {url.Authority} are followed all the same; "
                + "--scope prefix obeys them.");
        }

        return catalog.Database.Number("SELECT 1 FROM settings WHERE name = ?1", name) is not null;
    }

    /// <summary>Returns a URL in the part that the scope has gained, or null.</summary>
    public WebUrl? Review(Capture seed)
    {
        var url = seed.Candidate.Url;
        if (LinkSteps.OnwardUrl(seed) is not { } onward)
        {
            return seed.IsSuccess ? Review(url, seed.Links) : null;
        }

        // A site that sends its reader to sign in, or elsewhere for now, has not moved.
        if (!seed.IsGood || (seed.IsTemporaryRedirect && catalog.Visits.HasSuccess(url.Href)) || !roots.Follow(url, onward))
        {
            return null;
        }

        Widened(onward, $"{url} leads to {onward}");
        return onward;
    }

    /// <inheritdoc cref="Review(Capture)"/>
    public WebUrl? Review(WebUrl seed, IReadOnlyList<Outlink> links)
    {
        if (options.Depth == 0 || options.Scope is CrawlScope.Domain or CrawlScope.All)
        {
            return null;
        }

        // A view of the seed itself, such as ?print=1, is nothing under it. Behind a script's name, a query may be any page.
        var folder = roots.FolderHolding(seed) ?? "/";
        var isFolderOfItsOwn = folder != "/" && folder[..^1] == seed.Path.TrimEnd('/');
        var onSite = links.Where(
            link => link.Kind is OutlinkKind.Link or OutlinkKind.Frame && (!link.NoFollow || options.IgnoreRobots))
            .Select(link => link.Url)
            .Where(url => (url.Authority == seed.Authority || url.Authority == ScopeRoots.TwinOf(seed.Authority)) && url != seed)
            .Where(url => !isFolderOfItsOwn || url.Path.TrimEnd('/') != folder[..^1])
            .ToLookup(roots.Contains);
        if (onSite[false].MaxBy(url => SeedFolder.Shared(folder, url).Length) is not { } nearest)
        {
            return null;
        }

        if (onSite[true].Any() || options.Scope != CrawlScope.Auto)
        {
            var isHost = options.Scope == CrawlScope.Host;
            catalog.Database.Execute(
                "INSERT OR REPLACE INTO settings VALUES (?1, ?2)",
                onSite[true].Any() ? WarningReader.LinkOutside : WarningReader.NothingInScope,
                $"{nearest} {(isHost ? "domain" : onSite[true].Any() ? "host" : "auto")}");
            return null;
        }

        roots.Add(seed, SeedFolder.Shared(folder, nearest));
        Widened(WebUrl.FromHref(seed.Origin + SeedFolder.Shared(folder, nearest)), $"Nothing lies under {seed}");
        return nearest;
    }
}
