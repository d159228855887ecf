using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Robots;
using Seine.Storage;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Judging;

/// <param name="Capture">With its problem as its error, if it has one.</param>
/// <param name="Writer">Marks the earlier visits that this one has shown to have the same problem.</param>
/// <param name="IsHostBlocked">The page is not at fault, and goes back to its queue.</param>
internal sealed record Verdict(Capture Capture, VisitWriter? Writer = null, bool IsHostBlocked = false);

/// <summary>
/// Decides whether a response is the page that was asked for. Every job's responses pass through here. It goes by what a page is
/// made of, and compares a suspect with its last version, with its host's other pages, with a made-up path and with a page that
/// is known to be good. Nothing here disguises the crawler or answers a challenge.
/// </summary>
internal sealed class ResponseJudge(CrawlContext context, ComparisonRequests requests)
{
    private const int ShortText = 300;
    private const int FewLinks = 12;

    private static readonly Reason Shell = new(Problems.NeedsBrowser, "it is empty until its scripts have run; see --render");

    private readonly RecentCache<string, HostRecord> hosts = new(8_192);
    private readonly WallRedirects redirects = new();
    private readonly HostBlocks blocks = new(context, requests);

    /// <summary>The wall that a response is by itself, or null.</summary>
    public static Reason? WallOf(Capture capture, PageSigns? signs) =>
        PageSigns.IsDeclaredChallenge(capture.Head) ? Challenge("its headers say so")
        : capture.Answer?.Status is 404 or 410 ? null
        : signs?.Challenge is { } how ? Challenge(how)
        : signs is { IsBare: true, Length: < ShortText * 2, SaysMaintenance: true } ? Maintenance("it says so, and has none of the site's menus")
        : null;

    /// <summary>The turn still holds its host, which may be asked for other URLs, and may be owed a longer rest.</summary>
    public async ValueTask<Verdict> JudgeAsync(FetchTurn turn, RobotsRules robots, Capture capture, bool wasRendered)
    {
        if (capture.Answer is null || capture.Candidate.Role is UrlRole.Robots)
        {
            return new(capture);
        }

        var (host, signs) = (RecordOf(capture.Candidate.Host), PageSigns.Of(capture));
        List<Candidate> earlier = [];
        var problem = WallOf(capture, signs)
            ?? (capture.RedirectTo is not null ? redirects.Judge(capture)
                : capture.Answer.Status == 401 ? Login("it answers with status 401")
                : signs is null || capture.Error is not null || capture.Candidate.Role is UrlRole.Asset or UrlRole.Sitemap ? null
                : capture.IsSuccess && !wasRendered && signs.IsScriptShell ? Shell
                : await CompareAsync(turn, robots, capture, signs, host, earlier));
        if (problem is not null)
        {
            earlier.AddRange(redirects.EndAt(capture.Candidate, problem));
            var isWall = problem.Code is Problems.Challenge or Problems.Maintenance;
            capture = capture with { Error = problem, Links = isWall && capture.RedirectTo is null ? [] : capture.Links };
        }
        else if (capture is { IsSuccess: true, Candidate.Role: UrlRole.Page, Content: { } content }
            && (signs is not null || !content.Utf8Text.IsEmpty))
        {
            lock (host)
            {
                // A long page is the surer one: a short one may yet prove to be an error page.
                host.GoodPage = host.GoodPage is null || (signs is null && !host.HasLongPages)
                    ? (capture.Candidate.Url, signs?.Signature ?? 0)
                    : host.GoodPage;
                host.HasLongPages |= signs is null;
            }
        }

        var verdict = await blocks.ReviewAsync(turn, robots, capture, host);
        return earlier.Count == 0 ? verdict : verdict with { Writer = _ => earlier.ForEach(page => Mark(page, problem!)) };
    }

    private static Reason Challenge(string how) => new(Problems.Challenge, $"it is a bot challenge: {how}");

    private static Reason Maintenance(string how) => new(Problems.Maintenance, $"it is a notice in place of the page: {how}");

    private static Reason Login(string how) => new(Problems.Login, $"it needs a login: {how}");

    private static Reason Soft404(string how) => new(Problems.Soft404, $"there is no such page, whatever its status: {how}");

    private static Reason WallLike(PageSigns signs, string how) => signs.IsActive && !signs.SaysMaintenance ? Challenge(how) : Maintenance(how);

    /// <summary>A page that is for logging in is a good page, unless it stands in another's place.</summary>
    private static Reason? LoginOf(Capture capture, PageSigns signs, bool standsIn)
    {
        var (page, isFormAlone) = (capture.Candidate, signs is { Length: < ShortText, SiteLinks: <= FewLinks });
        var isForLogin = WallRedirects.IsForLogin(page.Url);
        return page is { Redirects: > 0, Referrer: { } from } && WallRedirects.IsDiverted(WebUrl.FromHref(from), page.Url)
            && (isFormAlone || isForLogin || WallRedirects.HasReturnAddress(page.Url)) ? Login("a redirect leads to a login form")
            : !isForLogin && isFormAlone && (standsIn || page.Depth == 0 || capture.Answer?.Status == 403) ? Login("it shows only a login form")
            : null;
    }

    private async ValueTask<Reason?> CompareAsync(
        FetchTurn turn, RobotsRules robots, Capture capture, PageSigns signs, HostRecord host, List<Candidate> earlier)
    {
        var page = capture.Candidate;
        if (!capture.IsSuccess || page.Role == UrlRole.Detour)
        {
            return signs.HasLoginForm && capture.Answer?.Status is (>= 200 and < 300) or 403 ? LoginOf(capture, signs, standsIn: false) : null;
        }

        LookAlikes? alike;
        int paths;
        lock (host)
        {
            alike = signs.Signature == 0 ? null : host.Add(page, signs.Signature);
            paths = alike?.Pages.DistinctBy(other => other.Url.Path).Count() ?? 1;
        }

        var last = LastVersionUnlike(capture, signs);
        var isFront = page.Url.PathAndQuery == "/";
        var problem = alike is { IsJudged: true } ? alike.Problem : null;
        if (signs.HasLoginForm && LoginOf(capture, signs, standsIn: paths > 1 || last is not null) is { } login)
        {
            problem = login;
        }
        else if (signs.SaysMaintenance && signs.Length < ShortText * 2 && (paths > 1 || last is not null))
        {
            problem = Maintenance("it says so, in the place of another page");
        }
        else if (alike is not { IsJudged: true } && (isFront ? last is not null
            : paths >= (host.HasLongPages ? 2 : 3) || last is not null || signs.SaysNotFound
                || (host.HasLongPages && signs.QuotesItsPath)))
        {
            problem = await InvestigateAsync(turn, robots, capture, signs, host, isRepeated: paths > 1, isChanged: last is not null);
            alike?.Problem = problem;
            alike?.IsJudged = problem is not null || paths > 1;
        }

        // A site may send every unknown path to its front page, which is then no error page itself.
        problem = isFront && problem?.Code == Problems.Soft404 ? null : problem;
        lock (host)
        {
            if (problem is not null && alike is not null)
            {
                earlier.AddRange(alike.Pages.Where(other => other.Url.PathAndQuery != "/" && other.Url != page.Url
                    && !(problem.Code == Problems.Login && WallRedirects.IsForLogin(other.Url))));
                (alike.Problem, alike.IsJudged) = problem.Code == Problems.Login ? (alike.Problem, alike.IsJudged) : (problem, true);
                alike.Pages.RemoveAll(other => alike.IsJudged || other.Url != page.Url);
                host.GoodPage = host.GoodPage?.Signature == signs.Signature ? null : host.GoodPage;
            }
        }

        // The host is well, and only this page has turned into something bare. If that lasts, it is the page's new state.
        return problem ?? (last is { HasLasted: false } && signs is { SiteLinks: 0, IsBare: true }
            && (last.Links >= 3 || (signs.IsActive && last.IsMuchLonger)) ? WallLike(signs, "it has nothing of the page's last version") : null);
    }

    /// <summary>An error page is what a made-up path gives. A wall is what even a good page gives.</summary>
    private async ValueTask<Reason?> InvestigateAsync(
        FetchTurn turn, RobotsRules robots, Capture capture, PageSigns signs, HostRecord host, bool isRepeated, bool isChanged)
    {
        var (url, asking) = (capture.Candidate.Url, new TaskCompletionSource<Comparison?>());
        Task<Comparison?> answer;
        lock (host)
        {
            answer = host.MadeUp ??= asking.Task;
        }

        var isFresh = answer == asking.Task;
        try
        {
            _ = isFresh && asking.TrySetResult(await requests.AskAsync(turn, robots, ComparisonRequests.MadeUp(url)));
        }
        finally
        {
            asking.TrySetResult(null);
        }

        var madeUp = await answer;
        var isCatchAll = signs.Signature != 0 && madeUp?.Signature == signs.Signature;
        if (signs.SaysNotFound)
        {
            return isCatchAll ? Soft404("a made-up path gives the same")
                : signs.Length < ShortText && (isRepeated || isChanged || madeUp is null or { IsSuccess: true } || signs.Length < ShortText / 3)
                    ? Soft404("it says so, and little else")
                : null;
        }

        // A wall that has gone up since the made-up path was asked for shows only on a page that was good.
        if ((isCatchAll || (signs.IsBare && (!isFresh || madeUp is null))) && signs.Signature != 0
            && host.GoodPage is var (good, signature) && good != url)
        {
            if (signature == signs.Signature)
            {
                return null;
            }

            if ((await requests.AskAsync(turn, robots, good))?.Signature == signs.Signature)
            {
                return WallLike(signs, "a page that was good now gives the same");
            }

            return isCatchAll ? Soft404("a made-up path gives the same") : null;
        }

        return !isCatchAll ? null
            : isChanged && signs.SiteLinks == 0 ? WallLike(signs, "it has replaced the page, and a made-up path gives the same")
            : Soft404("a made-up path gives the same");
    }

    /// <summary>The page's last version, if this response has lost most of it.</summary>
    private LastVersion? LastVersionUnlike(Capture capture, PageSigns signs)
    {
        var (catalog, url) = (context.Catalog, capture.Candidate.Url);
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

    private void Mark(Candidate page, Reason problem)
    {
        context.Catalog.MarkProblem(page.Url, problem);
        if (problem.Code is Problems.Challenge or Problems.Maintenance && page.Role == UrlRole.Page)
        {
            context.Follower.Repeat(page);
        }
    }

    private HostRecord RecordOf(string host)
    {
        lock (hosts)
        {
            if (!hosts.TryGet(host, out var record))
            {
                hosts.Set(host, record = new());
            }

            return record;
        }
    }

    private sealed record LastVersion(int Links, bool IsMuchLonger, bool HasLasted);
}
