using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Robots;
using Seine.Storage;
using Seine.Visiting;

namespace Seine.Judging;

/// <param name="Capture">With its problem as its error, if it has one.</param>
/// <param name="Writer">Marks the earlier visits that this one has shown to have the same problem.</param>
/// <param name="IsStandIn">It only stands in for the pages that redirect to it. They are what is missing, and are tried again.</param>
/// <param name="IsHostBlocked">The page is not at fault, and goes back to its queue.</param>
internal sealed record Verdict(Capture Capture, VisitWriter? Writer = null, bool IsStandIn = false, bool IsHostBlocked = false);

/// <summary>
/// Decides whether a response is the page that was asked for. Every job's responses pass through here. It goes by what a page is
/// made of, and compares a suspect with its last version, with its host's other pages, with a made-up path and with a page that
/// is known to be good. Nothing here disguises the crawler or answers a challenge.
/// </summary>
internal sealed class ResponseJudge(CrawlContext context, ComparisonRequests requests)
{
    private readonly RecentCache<string, HostRecord> hosts = new(8_192);
    private readonly PageComparer comparer = new(context.Catalog, requests);
    private readonly WallRedirects redirects = new();
    private readonly HostBlocks blocks = new(context, requests);

    /// <summary>The turn still holds its host, which may be asked for other URLs, and may be owed a longer rest.</summary>
    public async ValueTask<Verdict> JudgeAsync(FetchTurn turn, RobotsRules robots, Capture capture, bool wasRendered)
    {
        if (capture.Answer is null)
        {
            return new(capture);
        }

        var (host, signs) = (RecordOf(capture.Candidate.Host), PageSigns.Of(capture));
        var known = redirects.KnownProblemOf(capture);
        var (problem, earlier) = known is null ? redirects.Add(capture) : (known, []);
        problem ??= PageSigns.WallOf(capture, signs)
            ?? (capture.Answer.Status == 401 ? Findings.Login("it answers with status 401") : null);
        if (problem is null && signs is not null && capture is { Error: null, Candidate.Role: UrlRole.Page or UrlRole.Detour })
        {
            (problem, earlier) = capture.IsSuccess && !wasRendered && signs.IsScriptShell
                ? (Findings.NeedsBrowser, [])
                : await comparer.JudgeAsync(new(turn, robots, capture, signs, host));
        }

        if (problem is null)
        {
            host.NoteGood(capture, signs);
            var plain = await blocks.ReviewAsync(turn, robots, capture, host);
            return earlier.Count == 0 ? plain : plain with { Writer = _ => earlier.ForEach(MarkRedirected) };
        }

        // A wall's links are not the page's, and one of them may be the answer to a challenge.
        capture = capture with { Error = problem, Links = known is not null || Findings.IsWall(problem) ? [] : capture.Links };
        var sources = redirects.EndAt(capture.Candidate, problem);
        var isStandIn = capture.Candidate.Redirects > 0 && redirects.IsWall(capture.Candidate.Url)
            && (problem.Code == Problems.Login || WallRedirects.HasReturnAddress(capture.Candidate.Url));
        var verdict = isStandIn ? new(capture, IsStandIn: true) : await blocks.ReviewAsync(turn, robots, capture, host);
        return verdict with
        {
            Writer = visit =>
            {
                earlier.Concat(sources).ToList().ForEach(page => Mark(page, problem));
                if (isStandIn)
                {
                    context.Catalog.Gaps.Set(visit.UrlId, null);
                }
            },
        };
    }

    private void MarkRedirected(Candidate page)
    {
        if (page.Role == UrlRole.Page)
        {
            context.Catalog.Gaps.Set(context.Catalog.Urls.Intern(page.Url.Href), GapLog.Redirected);
        }
    }

    private void Mark(Candidate page, Reason problem)
    {
        if (context.Catalog.MarkProblem(page.Url, problem) && Findings.IsWall(problem) && page.Role == UrlRole.Page)
        {
            context.Follower.RepeatWhenSettled(page);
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
}
