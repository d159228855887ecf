using Seine.Catalog;
using Seine.Frontier;
using Seine.Robots;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Judging;

/// <summary>A response, in the turn that fetched it.</summary>
internal sealed record JudgedPage(FetchTurn Turn, RobotsRules Robots, Capture Capture, PageSigns Signs, HostRecord Host)
{
    public WebUrl Url => Capture.Candidate.Url;

    /// <summary>A site may send every unknown path to its front page, which is then no error page itself.</summary>
    public bool IsFront => Url.PathAndQuery == "/";

    /// <summary>A redirect from another page has led to it.</summary>
    public bool IsDiverted =>
        Capture.Candidate is { Redirects: > 0, Referrer: { } from } && WallRedirects.IsDiverted(WebUrl.FromHref(from), Url);
}

/// <summary>
/// Judges by comparison a page that shows no problem by itself. An error page is what a made-up path gives, and a wall is
/// what even a good page gives. Neither is asked for unless the page is suspect.
/// </summary>
internal sealed class PageComparer(CatalogWriter catalog, ComparisonRequests requests)
{
    private const int ShortText = 300;
    private const int FewLinks = 12;
    private const int LongRun = 5;

    private static readonly Reason CatchAll = Findings.Soft404("a made-up path gives the same");

    /// <summary>Returns the page's problem, and the earlier pages of this run that were just like it.</summary>
    public async ValueTask<(Reason? Problem, List<Candidate> Earlier)> JudgeAsync(JudgedPage page)
    {
        var (capture, signs) = (page.Capture, page.Signs);
        if (!capture.IsSuccess || capture.Candidate.Role == UrlRole.Detour)
        {
            var isRefused = capture.Answer?.Status == 403;
            return (capture.IsSuccess || isRefused ? LoginOf(page, standsIn: isRefused) : null, []);
        }

        var alike = page.Host.Add(capture.Candidate, signs);
        var last = LastVersionUnlike(capture, signs);
        var standsIn = alike.Names > 1 || last is not null;
        if (LoginOf(page, standsIn) is { } login)
        {
            return (login,
                page.Host.TakeLookAlikes(page.Url, signs.Signature).FindAll(other => !WallRedirects.IsForLogin(other.Url)));
        }

        var problem = alike.Problem;
        if (problem is null && (standsIn || (page.IsDiverted && signs.Length < ShortText)) && signs.SaysMaintenance)
        {
            problem = Findings.Maintenance("it says so, in the place of another page");
            page.Host.SetVerdict(signs.Signature, problem);
        }
        else if (!alike.IsJudged && IsSuspect(page, alike.Names, alike.InARow, last))
        {
            problem = await CompareAsync(page, isRepeated: alike.Names > 1, isChanged: last is not null);
            page.Host.SetVerdict(signs.Signature, problem);
        }

        var spareFront = problem?.Code == Problems.Soft404;
        return problem is null || (page.IsFront && spareFront)
            ? (last is null ? null : WallOfItsOwn(signs, last), [])
            : (problem, page.Host.TakeLookAlikes(page.Url, signs.Signature)
                .FindAll(other => !spareFront || other.Url.PathAndQuery != "/"));
    }

    private static bool IsSuspect(JudgedPage page, int names, int inARow, LastVersion? last)
    {
        var signs = page.Signs;
        if (!signs.IsShort)
        {
            // Sites are full of copies. It takes pages that were different, or a long run of them, or an error's words.
            return (names > 1 && (last is not null || signs.SaysNotFound)) || (names >= LongRun && inARow >= LongRun)
                || (last is not null && signs.SaysNotFound);
        }

        return last is { IsMuchLonger: true } || (last is not null && (names > 1 || signs.SiteLinks == 0))
            || (!page.IsFront
                && (names >= 3 || signs.SaysNotFound || (page.Host.HasLongPages && (names == 2 || signs.QuotesItsPath))));
    }

    /// <summary>A page that is for logging in is a good page, unless it stands in another's place.</summary>
    private static Reason? LoginOf(JudgedPage page, bool standsIn)
    {
        if (!page.Signs.HasLoginForm)
        {
            return null;
        }

        var (candidate, isForLogin) = (page.Capture.Candidate, WallRedirects.IsForLogin(page.Url));
        var isFormAlone = page.Signs is { Length: < ShortText, SiteLinks: <= FewLinks };
        if (page.IsDiverted && (isFormAlone || isForLogin || WallRedirects.HasReturnAddress(page.Url)))
        {
            return Findings.Login("a redirect leads to a login form");
        }

        return isFormAlone && !isForLogin && (standsIn || candidate.Depth == 0) ? Findings.Login("it shows only a login form")
            : null;
    }

    /// <summary>
    /// The host is well, and only this page has lost its menus, or its title and nearly all its text. If that lasts, it is the
    /// page's new state.
    /// </summary>
    private static Reason? WallOfItsOwn(PageSigns signs, LastVersion last)
    {
        var hasLostMenus = signs.SiteLinks == 0
            && (signs.IsBare ? last.Links >= 3 || (signs.IsActive && last.IsMuchLonger) : last.Links >= 3 && signs.IsActive);
        var hasLostAll = last is { HasOtherTitle: true, IsMuchLonger: true } && signs is { SiteLinks: > 0, Length: < ShortText };
        return !last.HasLasted && (hasLostMenus || hasLostAll) ? Findings.Wall(signs, "it has nothing of the page's last version")
            : null;
    }

    private async ValueTask<Reason?> CompareAsync(JudgedPage page, bool isRepeated, bool isChanged)
    {
        var signs = page.Signs;
        var (madeUp, isFresh) = await page.Host.MadeUpAsync(
            () => requests.AskAsync(page.Turn, page.Robots, ComparisonRequests.MadeUp(page.Url)));
        var isCatchAll = signs.Signature != 0 && madeUp?.Signature == signs.Signature && signs.LinksOnlyTo(madeUp.Targets);
        if (signs.SaysNotFound && !isCatchAll)
        {
            // A host that gives real 404s may still have a script that does not. The words then need more behind them.
            var isBorneOut = isRepeated || isChanged || madeUp is null or { IsSuccess: true }
                || signs is { SiteLinks: 0, Length: < ShortText / 3 };
            return signs.Length < ShortText && isBorneOut ? Findings.Soft404("it says so, and little else") : null;
        }

        // A wall that has gone up since the made-up path was asked for shows only on a page that was good.
        var mayBeWall = !signs.SaysNotFound && signs.Signature != 0
            && (isCatchAll || ((signs.SiteLinks <= 1 || !signs.IsShort || isChanged) && (!isFresh || madeUp is null)));
        if (mayBeWall && page.Host.GoodPage is var (good, signature) && good != page.Url && signature != signs.Signature)
        {
            var control = await requests.AskAsync(page.Turn, page.Robots, good);
            return control?.Signature == signs.Signature ? Findings.Wall(signs, "a page that was good now gives the same")
                : isCatchAll && (signs.IsShort || isChanged) ? CatchAll
                : null;
        }

        var isEverywhere = page.Host.GoodPage is not var (_, known) || known == signs.Signature;
        return !isCatchAll ? null
            : mayBeWall && isChanged && (isEverywhere || signs.SiteLinks == 0)
                ? Findings.Wall(signs, "it has replaced the page, and a made-up path gives the same")
            : signs.IsShort || signs.SaysNotFound ? CatchAll
            : null;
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

            // The same title and as much text is an edit at most, which spares the reading of nearly every page of a recrawl.
            var hasOtherTitle = before.Title != capture.Content?.Title;
            if (!hasOtherTitle && !signs.IsShort)
            {
                return null;
            }

            var text = catalog.Changes.TextOf(before);
            if (signs.Length == 0 || text == capture.Content?.Text || signs.Resembles(text))
            {
                return null;
            }

            var links = catalog.Visits.LinksOf(url).Count(link => link.Kind == OutlinkKind.Link && link.Url.Host == url.Host);
            var isMuchLonger = text.Length >= Math.Max(ShortText, 2 * signs.Length);
            return isMuchLonger || (hasOtherTitle && text.Length >= ShortText) || (links >= 3 && signs.SiteLinks == 0)
                ? new(links, isMuchLonger, hasOtherTitle, catalog.Changes.HasLasted(urlId, before, capture, visits: 2))
                : null;
        }
    }

    /// <param name="HasLasted">Its place has been taken in this way for a day.</param>
    private sealed record LastVersion(int Links, bool IsMuchLonger, bool HasOtherTitle, bool HasLasted);
}
