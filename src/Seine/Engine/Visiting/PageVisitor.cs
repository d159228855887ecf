using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Judging;
using Seine.Robots;
using Seine.Scoping;
using Seine.Urls;

namespace Seine.Visiting;

/// <summary>Takes one leased URL through the rules, the budgets and robots.txt, then fetches, reads and analyses it.</summary>
internal sealed class PageVisitor(CrawlPlan plan, HookList hooks)
{
    private const string OwnFault = "internal_error";

    private readonly CrawlOptions options = plan.Options;
    private readonly bool holdsHost = plan.Features.Any(feature => feature.LearnsFromEachPage);

    /// <summary>Asked again at the last moment, because settings change and traps come to light while a URL waits.</summary>
    public required UrlRule Rules { private get; init; }

    public required Budgets Budgets { private get; init; }

    public required RobotsCache Robots { private get; init; }

    public required Politeness Politeness { private get; init; }

    public required Downloader Downloader { private get; init; }

    public required Subrequests Subrequests { private get; init; }

    public required ResponseReader Reader { private get; init; }

    public required ResponseJudge Judge { private get; init; }

    /// <summary>Reports exactly one settlement for the turn, unless the crawl's own storage fails.</summary>
    public async Task VisitAsync(FetchTurn turn)
    {
        TokenPool[] budgets = [];
        VisitResult visit;
        try
        {
            visit = Rules(turn.Candidate) is { } refusal
                ? VisitResult.Skipped(turn.Lease, refusal)
                : await Budgets.TakeAsync(turn, budgets = Budgets.Of(turn.Candidate)) ?? await ConsultRobotsAsync(turn);
        }
        catch (OperationCanceledException) when (turn.Stop.IsCancellationRequested)
        {
            visit = VisitResult.Postponed(turn.Lease);
        }
        catch (Exception e) when (e is not SeineException)
        {
            // A page that trips a fault of ours must not end the crawl, and end it again at every resume.
            var fault = new Reason(OwnFault, $"{e.GetType().Name}: {e.Message}");
            visit = new VisitResult(LeaseOutcome.Park(turn.Lease, fault.Detail)) { Capture = Unanswered(turn, fault) };
        }

        turn.Report(visit with { Budgets = budgets });
    }

    private async ValueTask<VisitResult> ConsultRobotsAsync(FetchTurn turn)
    {
        var (lease, url, role) = (turn.Lease, turn.Candidate.Url, turn.Candidate.Role);
        var request = RequestFor(turn.Lease);
        turn.PublicOnly = request.PublicOnly;
        if (await Downloader.RefuseAsync(turn) is { } refusal)
        {
            return await FailAsync(turn, new Reason("private_address", refusal.Detail));
        }

        var (rules, unreachable) = !options.IgnoreRobots || role == UrlRole.Robots
            ? await Robots.AskAsync(turn)
            : new(RobotsRules.AllowAll);
        if (unreachable is not null)
        {
            return await FailAsync(turn, unreachable);
        }

        if (rules is null || turn.HostIsSetAside)
        {
            return VisitResult.Postponed(lease);
        }

        if (role == UrlRole.Robots)
        {
            return new VisitResult(LeaseOutcome.Done(lease)) { Sitemaps = SitemapsOf(url, rules) };
        }

        if (Politeness.Refuse(rules.CrawlDelay) is { } tooSlow)
        {
            turn.Owe(new HostPace(TimeSpan.Zero) { SetAside = tooSlow });
            return VisitResult.Postponed(lease);
        }

        return rules.RuleAgainst(url) is { } line
            ? VisitResult.Skipped(lease, new Reason("robots", $"robots.txt forbids it ({line})"))
            : await FetchAsync(turn, request, rules);
    }

    private async ValueTask<VisitResult> FetchAsync(FetchTurn turn, FetchRequest request, RobotsRules robots)
    {
        if (await Downloader.RequestAsync(turn, request, robots.CrawlDelay) is not { } result)
        {
            return VisitResult.Postponed(turn.Lease);
        }

        using var response = result.Response;
        var rendered = response is null ? null : await hooks.RenderAsync(turn, response, Subrequests);
        if (result.Failure is { Kind: FailureKind.MediaType } unwanted)
        {
            return VisitResult.Skipped(turn.Lease, new Reason("blocked_type", unwanted.Detail));
        }

        var capture = Reader.Read(turn.Candidate, result, rendered) with { WasPublicOnly = turn.PublicOnly };
        var verdict = await Judge.JudgeAsync(turn, robots, capture, wasRendered: rendered is not null);
        if (!holdsHost)
        {
            turn.FreeHost();
        }

        if (IsWrongGuess(verdict.Capture))
        {
            return VisitResult.Skipped(turn.Lease, GuessedLinks.Wrong);
        }

        (capture, var writers) = await hooks.ProcessAsync(verdict.Capture, turn.Abort);
        var outcome = verdict.IsHostBlocked ? LeaseOutcome.Return(turn.Lease)
            : verdict.IsStandIn ? LeaseOutcome.Done(turn.Lease)
            : Settle(turn.Lease, result, capture);
        return new VisitResult(outcome)
        {
            Capture = capture,
            Writers = verdict.Writer is null ? writers : [.. writers, verdict.Writer],
        };
    }

    private static bool IsWrongGuess(Capture capture) =>
        capture.Candidate.IsGuess && capture.Error?.Code is null or Problems.Soft404
        && (capture.Answer?.Status is (>= 400 and <= 501 and not (408 or 429)) || capture.Error is not null);

    private LeaseOutcome Settle(Lease lease, FetchResult result, Capture capture)
    {
        // These need another command, and not another try.
        if (capture.IsGood || capture.Error?.Code is Problems.Login or Problems.NeedsBrowser)
        {
            var wantsItsCookie = capture.RedirectTo == lease.Candidate.Url && capture.Answer is { SetsCookie: true };
            return wantsItsCookie && lease.Attempts < 3
                ? LeaseOutcome.Retry(lease, TimeSpan.Zero, "it set a cookie and redirected to itself")
                : LeaseOutcome.Done(lease);
        }

        var reason = result.Failure?.Detail ?? (Problems.HidesPage(capture.Error?.Code) ? capture.Error?.Detail : null)
            ?? $"status {result.Response?.Status}";
        var isPassing = Politeness.IsPassing(result) || Findings.IsWall(capture.Error);
        return isPassing && lease.Attempts < options.Retries && !capture.IsWrongGuess
            ? LeaseOutcome.Retry(lease, Politeness.Backoff(lease.Attempts), reason)
            : LeaseOutcome.Park(lease, reason);
    }

    private FetchRequest RequestFor(Lease lease) => hooks.Prepare(lease.Candidate, new FetchRequest(lease.Candidate.Url)
    {
        Referrer = lease.Candidate.Role is UrlRole.Sitemap ? null : lease.Candidate.Referrer,
        AcceptsPartial = lease.Attempts >= options.Retries,
        WantsMediaType = lease.Candidate.Role == UrlRole.Sitemap || plan.BlockedTypes.IsEmpty
            ? null
            : type => !plan.BlockedTypes.Covers(type),
    });

    private async ValueTask<VisitResult> FailAsync(FetchTurn turn, Reason error)
    {
        var (capture, writers) = await hooks.ProcessAsync(Unanswered(turn, error), turn.Abort);
        return new VisitResult(LeaseOutcome.Park(turn.Lease, error.Detail)) { Capture = capture, Writers = writers };
    }

    private Capture Unanswered(FetchTurn turn, Reason error) =>
        new(turn.Candidate, options.Time.GetUtcNow(), TimeSpan.Zero) { Error = error };

    private static WebUrl[] SitemapsOf(WebUrl robotsUrl, RobotsRules rules) =>
        [.. rules.Sitemaps.DefaultIfEmpty("/sitemap.xml").Select(line => WebUrl.Read(line, robotsUrl).Url).OfType<WebUrl>()];
}
