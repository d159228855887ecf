using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Robots;
using Seine.Storage;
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
    private readonly RecentCache<string, HostRecord> hosts = new(8_192);
    private readonly ShortPageJudge shortPages = new(context.Catalog, requests);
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
        var problem = PageSigns.WallOf(capture, signs) ?? ProblemOfStatus(capture);
        List<Candidate> earlier = [];
        if (problem is null && signs is not null && capture is { Error: null, Candidate.Role: UrlRole.Page or UrlRole.Detour })
        {
            (problem, earlier) = capture.IsSuccess && !wasRendered && signs.IsScriptShell
                ? (Findings.NeedsBrowser, [])
                : await shortPages.JudgeAsync(new(turn, robots, capture, signs, host));
        }

        if (problem is null)
        {
            host.NoteGood(capture, signs);
            return await blocks.ReviewAsync(turn, robots, capture, host);
        }

        // A wall's links are not the page's, and one of them may be the answer to a challenge.
        var links = Findings.IsWall(problem) && capture.RedirectTo is null ? [] : capture.Links;
        earlier.AddRange(redirects.EndAt(capture.Candidate, problem));
        var verdict = await blocks.ReviewAsync(turn, robots, capture with { Error = problem, Links = links }, host);
        return verdict with { Writer = _ => earlier.ForEach(page => Mark(page, problem)) };
    }

    private Reason? ProblemOfStatus(Capture capture) =>
        capture.RedirectTo is not null ? redirects.Judge(capture)
        : capture.Answer?.Status == 401 ? Findings.Login("it answers with status 401")
        : null;

    private void Mark(Candidate page, Reason problem)
    {
        context.Catalog.MarkProblem(page.Url, problem);
        if (Findings.IsWall(problem) && page.Role == UrlRole.Page)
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
}
