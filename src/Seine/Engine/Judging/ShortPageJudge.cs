using Seine.Catalog;
using Seine.Frontier;
using Seine.Robots;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Judging;

/// <summary>A response with little text, in the turn that fetched it.</summary>
internal sealed record ShortPage(FetchTurn Turn, RobotsRules Robots, Capture Capture, PageSigns Signs, HostRecord Host)
{
    public WebUrl Url => Capture.Candidate.Url;

    /// <summary>A site may send every unknown path to its front page, which is then no error page itself.</summary>
    public bool IsFront => Url.PathAndQuery == "/";
}

/// <summary>
/// Judges by comparison a short page that shows no problem by itself. An error page is what a made-up path gives, and a wall is
/// what even a good page gives. Neither is asked for unless the page is suspect.
/// </summary>
internal sealed class ShortPageJudge(CatalogWriter catalog, ComparisonRequests requests)
{
    private const int ShortText = 300;
    private const int FewLinks = 12;

    private static readonly Reason CatchAll = Findings.Soft404("a made-up path gives the same");

    /// <summary>Returns the page's problem, and the earlier pages of this run that were just like it.</summary>
    public async ValueTask<(Reason? Problem, List<Candidate> Earlier)> JudgeAsync(ShortPage page)
    {
        var (capture, signs) = (page.Capture, page.Signs);
        if (!capture.IsSuccess || capture.Candidate.Role == UrlRole.Detour)
        {
            var isRefused = capture.Answer?.Status == 403;
            return (capture.IsSuccess || isRefused ? LoginOf(page, standsIn: isRefused) : null, []);
        }

        var alike = page.Host.Add(capture.Candidate, signs.Signature);
        var last = LastVersionUnlike(capture, signs);
        var standsIn = alike.Names > 1 || last is not null;
        if (LoginOf(page, standsIn) is { } login)
        {
            return (login,
                page.Host.TakeLookAlikes(page.Url, signs.Signature).FindAll(other => !WallRedirects.IsForLogin(other.Url)));
        }

        var problem = alike.Problem;
        if (standsIn && signs is { Length: < 2 * ShortText, SaysMaintenance: true })
        {
            problem = Findings.Maintenance("it says so, in the place of another page");
        }
        else if (!alike.IsJudged && (last is not null || IsSuspect(page, alike.Names)))
        {
            problem = await CompareAsync(page, isRepeated: alike.Names > 1, isChanged: last is not null);
            page.Host.SetVerdict(signs.Signature, problem);
        }

        return problem is null || (page.IsFront && problem.Code == Problems.Soft404)
            ? (last is null ? null : WallOfItsOwn(signs, last), [])
            : (problem, page.Host.TakeLookAlikes(page.Url, signs.Signature));
    }

    private static bool IsSuspect(ShortPage page, int names) => !page.IsFront
        && (names >= 3 || page.Signs.SaysNotFound || (page.Host.HasLongPages && (names == 2 || page.Signs.QuotesItsPath)));

    /// <summary>A page that is for logging in is a good page, unless it stands in another's place.</summary>
    private static Reason? LoginOf(ShortPage page, bool standsIn)
    {
        if (!page.Signs.HasLoginForm)
        {
            return null;
        }

        var (candidate, isForLogin) = (page.Capture.Candidate, WallRedirects.IsForLogin(page.Url));
        var isFormAlone = page.Signs is { Length: < ShortText, SiteLinks: <= FewLinks };
        var isDiverted = candidate is { Redirects: > 0, Referrer: { } from }
            && WallRedirects.IsDiverted(WebUrl.FromHref(from), page.Url);
        if (isDiverted && (isFormAlone || isForLogin || WallRedirects.HasReturnAddress(page.Url)))
        {
            return Findings.Login("a redirect leads to a login form");
        }

        return isFormAlone && !isForLogin && (standsIn || candidate.Depth == 0) ? Findings.Login("it shows only a login form")
            : null;
    }

    /// <summary>
    /// The host is well, and only this page has turned into something bare. If that lasts, it is its new state.
    /// </summary>
    private static Reason? WallOfItsOwn(PageSigns signs, LastVersion last) =>
        !last.HasLasted && signs is { SiteLinks: 0, IsBare: true } && (last.Links >= 3 || (signs.IsActive && last.IsMuchLonger))
            ? Findings.Wall(signs, "it has nothing of the page's last version")
            : null;

    private async ValueTask<Reason?> CompareAsync(ShortPage page, bool isRepeated, bool isChanged)
    {
        var signs = page.Signs;
        var (madeUp, isFresh) = await page.Host.MadeUpAsync(
            () => requests.AskAsync(page.Turn, page.Robots, ComparisonRequests.MadeUp(page.Url)));
        var isCatchAll = signs.Signature != 0 && madeUp?.Signature == signs.Signature;
        if (signs.SaysNotFound && !isCatchAll)
        {
            // A host that gives real 404s may still have a script that does not. The words then need more behind them.
            var isBorneOut = isRepeated || isChanged || madeUp is null or { IsSuccess: true } || signs.Length < ShortText / 3;
            return signs.Length < ShortText && isBorneOut ? Findings.Soft404("it says so, and little else") : null;
        }

        // A wall that has gone up since the made-up path was asked for shows only on a page that was good.
        var mayBeWall = !signs.SaysNotFound
            && (isCatchAll || (signs is { SiteLinks: <= 1, Signature: not 0 } && (!isFresh || madeUp is null)));
        if (mayBeWall && page.Host.GoodPage is var (good, signature) && good != page.Url)
        {
            if (signature == signs.Signature)
            {
                return null;
            }

            var control = await requests.AskAsync(page.Turn, page.Robots, good);
            return control?.Signature == signs.Signature ? Findings.Wall(signs, "a page that was good now gives the same")
                : isCatchAll ? CatchAll
                : null;
        }

        return !isCatchAll ? null
            : mayBeWall && isChanged && signs.SiteLinks == 0
                ? Findings.Wall(signs, "it has replaced the page, and a made-up path gives the same")
            : CatchAll;
    }

    /// <summary>The page's last version, if this response has lost most of it.</summary>
    private LastVersion? LastVersionUnlike(Capture capture, PageSigns signs)
    {
        var url = capture.Candidate.Url;
        lock (catalog.Database.Gate)
        {
            if (!catalog.Changes.HasRound || catalog.Urls.Find(url.Href) is not { } urlId
                || catalog.Changes.Before(urlId) is not { IsSuccess: true } before)
            {
                return null;
            }

            var text = catalog.Changes.TextOf(before);
            var links = catalog.Visits.LinksOf(url).Count(link => link.Kind == OutlinkKind.Link && link.Url.Host == url.Host);
            var isMuchLonger = text.Length >= Math.Max(ShortText, 2 * signs.Length);
            return (isMuchLonger || (links >= 3 && signs.SiteLinks == 0)) && signs.Length > 0 && !signs.Resembles(text)
                ? new(links, isMuchLonger, catalog.Changes.HasLasted(urlId, before, capture, visits: 2))
                : null;
        }
    }

    /// <param name="HasLasted">Its place has been taken in this way for a day.</param>
    private sealed record LastVersion(int Links, bool IsMuchLonger, bool HasLasted);
}
