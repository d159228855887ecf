using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Robots;
using Seine.Scoping;
using Seine.Urls;

namespace Seine.Visiting;

/// <summary>Takes one leased URL through the rules, the budgets and robots.txt, then fetches, reads and analyses it.</summary>
internal sealed class Visitor
{
    private const string OwnFault = "internal_error";

    /// <summary>Asked again at the last moment, because settings change and traps come to light while a URL waits.</summary>
    public required UrlRule Rules { private get; init; }

    public required Budgets Budgets { private get; init; }

    public required RobotsDesk Robots { private get; init; }

    public required bool ObeysRobots { private get; init; }

    /// <summary>The host is then held until its page is recorded, since that page may change what comes next.</summary>
    public required bool LearnsFromEachPage { private get; init; }

    public required Politeness Politeness { private get; init; }

    public required Requester Requester { private get; init; }

    public required Func<Candidate, FetchRequest> RequestFor { private get; init; }

    public required RenderPolicy Render { private get; init; }

    public required ResponseReader Reader { private get; init; }

    public required IReadOnlyList<IAnalyser> Analysers { private get; init; }

    public required int Retries { private get; init; }

    public required TimeProvider Time { private get; init; }

    /// <summary>Reports exactly one settlement for the turn, unless the crawl's own storage fails.</summary>
    public async Task VisitAsync(Turn turn)
    {
        TokenPool[] budgets = [];
        Visit visit;
        try
        {
            visit = Rules(turn.Candidate) is { } refusal
                ? Visit.Skipped(turn.Lease, refusal)
                : await Budgets.TakeAsync(turn, budgets = Budgets.Of(turn.Candidate)) ?? await ConsultRobotsAsync(turn);
        }
        catch (OperationCanceledException) when (turn.Stop.IsCancellationRequested)
        {
            visit = Visit.Postponed(turn.Lease);
        }
        catch (Exception e) when (e is not SeineException)
        {
            // A page that trips a fault of ours must not end the crawl, and end it again at every resume.
            visit = Failed(turn.Lease, new Reason(OwnFault, $"{e.GetType().Name}: {e.Message}"));
        }

        turn.Report(visit with { Budgets = budgets });
    }

    private async ValueTask<Visit> ConsultRobotsAsync(Turn turn)
    {
        var (lease, url, role) = (turn.Lease, turn.Candidate.Url, turn.Candidate.Role);
        var request = RequestFor(turn.Candidate);
        turn.PublicOnly = request.PublicOnly;
        if (await Requester.RefuseAsync(turn) is { } refusal)
        {
            return Failed(lease, new Reason("private_address", refusal.Detail));
        }

        var (rules, unreachable) = ObeysRobots || role == UrlRole.Robots
            ? await Robots.AskAsync(turn)
            : new(RobotsRules.AllowAll);
        if (unreachable is not null)
        {
            return Failed(lease, unreachable);
        }

        if (rules is null || turn.HostIsSetAside)
        {
            return Visit.Postponed(lease);
        }

        if (role == UrlRole.Robots)
        {
            return new Visit(Settlement.Done(lease)) { Sitemaps = SitemapsOf(url, rules) };
        }

        if (Politeness.Refuse(rules.CrawlDelay) is { } tooSlow)
        {
            turn.Owe(new HostPace(TimeSpan.Zero) { SetAside = tooSlow });
            return Visit.Postponed(lease);
        }

        return rules.RuleAgainst(url) is { } line
            ? Visit.Skipped(lease, new Reason("robots", $"robots.txt forbids it ({line})"))
            : await FetchAsync(turn, request, rules.CrawlDelay);
    }

    private async ValueTask<Visit> FetchAsync(Turn turn, FetchRequest request, TimeSpan? crawlDelay)
    {
        if (await Requester.RequestAsync(turn, request, crawlDelay) is not { } result)
        {
            return Visit.Postponed(turn.Lease);
        }

        using var response = result.Response;
        var rendered = await Render(turn, response);
        if (!LearnsFromEachPage)
        {
            turn.FreeHost();
        }

        if (result.Failure is { Kind: FailureKind.MediaType } unwanted)
        {
            return Visit.Skipped(turn.Lease, new Reason("blocked_type", unwanted.Detail));
        }

        var capture = Reader.Read(turn.Candidate, result, rendered) with { WasPublicOnly = turn.PublicOnly };
        return new Visit(Settle(turn.Lease, result, capture)) { Capture = capture, Findings = Analyse(capture) };
    }

    private Settlement Settle(Lease lease, FetchResult result, Capture capture)
    {
        if (capture.IsGood)
        {
            var wantsItsCookie = capture.RedirectTo == lease.Candidate.Url && capture.Answer is { SetsCookie: true };
            return wantsItsCookie && lease.Attempts < 3
                ? Settlement.Retry(lease, TimeSpan.Zero, "it set a cookie and redirected to itself")
                : Settlement.Done(lease);
        }

        var reason = result.Failure?.Detail ?? $"status {result.Response?.Status}";
        return Politeness.IsPassing(result) && lease.Attempts < Retries && !capture.IsWrongGuess
            ? Settlement.Retry(lease, Politeness.Backoff(lease.Attempts), reason)
            : Settlement.Park(lease, reason);
    }

    private Visit Failed(Lease lease, Reason error)
    {
        var capture = new Capture(lease.Candidate, Time.GetUtcNow(), TimeSpan.Zero) { Error = error };
        var findings = error.Code == OwnFault ? [] : Analyse(capture);
        return new Visit(Settlement.Park(lease, error.Detail)) { Capture = capture, Findings = findings };
    }

    private Finding[] Analyse(Capture capture) =>
        capture.IsPage ? [.. Analysers.Select(analyser => analyser.Analyse(capture)).OfType<Finding>()] : [];

    private static WebUrl[] SitemapsOf(WebUrl robotsUrl, RobotsRules rules) =>
        [.. rules.Sitemaps.DefaultIfEmpty("/sitemap.xml").Select(line => WebUrl.Read(line, robotsUrl).Url).OfType<WebUrl>()];
}
