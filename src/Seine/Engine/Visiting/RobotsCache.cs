using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Robots;
using Seine.Scoping;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Visiting;

/// <summary>
/// An origin's rules, or why it has none to be had. With neither, the question must be asked again in a later turn.
/// </summary>
internal sealed record RobotsAnswer(RobotsRules? Rules = null, Reason? Unreachable = null);

/// <summary>
/// Knows each origin's robots.txt (RFC 9309). It fetches one in the turn of the first URL that needs it, so that request is as
/// polite as any other. Progress through redirects and failures is kept in the frontier, where any worker can take it up.
/// </summary>
internal sealed class RobotsCache(
    IFrontier frontier, Downloader downloader, ResponseReader reader, DomainList blocked, int retries, TimeProvider time)
{
    public const string Path = "/robots.txt";

    private const int MostRedirects = 5;

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(24);
    private static readonly TimeSpan FailureLifetime = TimeSpan.FromMinutes(10);
    private static readonly RobotsAnswer NotYet = new();

    private readonly RecentCache<string, (RobotsAnswer Answer, DateTimeOffset Until)> known = new(4_096);
    private readonly Dictionary<string, TaskCompletionSource> beingRead = [];
    private readonly DateTimeOffset started = time.GetUtcNow();

    public required string AgentToken { private get; init; }

    /// <summary>
    /// If set, a copy that was older than this when the run started is read again, and so is any that had failed.
    /// </summary>
    public TimeSpan? MaxAge { get; init; }

    public async ValueTask<RobotsAnswer> AskAsync(FetchTurn turn)
    {
        var origin = turn.Candidate.Url.Origin;
        TaskCompletionSource? other;
        lock (known)
        {
            if (known.TryGet(origin, out var held) && held.Until > time.GetUtcNow())
            {
                return held.Answer;
            }

            if (!beingRead.TryGetValue(origin, out other))
            {
                beingRead[origin] = new(TaskCreationOptions.RunContinuationsAsynchronously);
            }
        }

        if (other is not null)
        {
            await other.Task.WaitAsync(turn.Stop);
            return NotYet;
        }

        try
        {
            return await ReadAsync(turn, origin);
        }
        finally
        {
            lock (known)
            {
                beingRead.Remove(origin, out other);
            }

            other?.SetResult();
        }
    }

    private async ValueTask<RobotsAnswer> ReadAsync(FetchTurn turn, string origin)
    {
        var copy = await frontier.FindRobotsAsync(origin) ?? new RobotsCopy(null, DateTimeOffset.UnixEpoch);
        while (!IsFresh(copy))
        {
            if (await AdvanceAsync(turn, origin, copy) is not { } next)
            {
                return NotYet;
            }

            await frontier.SaveRobotsAsync(origin, copy = next);
            if (copy.Failures > 0)
            {
                return NotYet;
            }
        }

        var answer = copy.Body is null
            ? new RobotsAnswer(Unreachable: new Reason(copy.Cause ?? "", copy.Detail ?? ""))
            : new RobotsAnswer(RobotsRules.Parse(copy.Body, AgentToken));
        if (answer.Rules?.CrawlDelay is { } crawlDelay)
        {
            turn.OweAtLeast(crawlDelay, spacing: crawlDelay);
        }

        lock (known)
        {
            known.Set(origin, (answer, copy.Until));
        }

        return answer;
    }

    private bool IsFresh(RobotsCopy copy) => copy.Until > time.GetUtcNow()
        && (MaxAge is not { } age || copy.Until >= started + (copy.Cause is null ? Lifetime - age : FailureLifetime));

    /// <summary>Takes one step towards a fresh copy. Null if the request has to wait.</summary>
    private async ValueTask<RobotsCopy?> AdvanceAsync(FetchTurn turn, string origin, RobotsCopy copy)
    {
        var url = WebUrl.FromHref(copy.NextUrl ?? origin + Path);
        var otherOrigin = url.Origin != origin && url.PathAndQuery == Path ? url.Origin : null;
        if (otherOrigin is not null && await frontier.FindRobotsAsync(otherOrigin) is { Body: not null } theirs
            && IsFresh(theirs))
        {
            return theirs;
        }

        var request = new FetchRequest(url) { TruncateAt = RobotsRules.MaxBytes };
        if (await downloader.RequestAsync(turn, request, crawlDelay: null) is not { } result)
        {
            return null;
        }

        using var response = result.Response;
        var capture = reader.Read(new Candidate(url) { Role = UrlRole.Robots }, result);
        turn.Report(new VisitResult(null) { Capture = capture });
        if (response is null or { Status: 429 or >= 500 })
        {
            return Fail(turn, copy, result, capture);
        }

        if (capture.RedirectTo is { } target && copy.Redirects < MostRedirects && blocked.Match(target.Host) is null)
        {
            return copy with { NextUrl = target.Href, Redirects = copy.Redirects + 1, Failures = 0 };
        }

        // A file that is missing, forbidden or lost in redirects forbids nothing.
        var body = response.Status is >= 200 and < 300 ? response.Body.ToArray() : [];
        var fresh = new RobotsCopy(body, time.GetUtcNow() + Lifetime);
        if (otherOrigin is not null)
        {
            await frontier.SaveRobotsAsync(otherOrigin, fresh);
        }

        return fresh;
    }

    private RobotsCopy Fail(FetchTurn turn, RobotsCopy copy, FetchResult result, Capture capture)
    {
        // A server that answers is there, and is given longer to recover. A guessed https has http to fall back on.
        var answered = result.Response is not null;
        var tries = answered ? retries + 1 : turn.Candidate.GuessedScheme || !Politeness.IsPassing(result) ? 0 : retries;
        if (copy.Failures < tries)
        {
            turn.OweAtLeast(Politeness.Backoff(copy.Failures));
            return copy with { Failures = copy.Failures + 1 };
        }

        var reason = answered
            ? new Reason("robots_unreachable",
                $"robots.txt answered {result.Response?.Status}, so nothing on the host may be fetched")
            : capture.Error;
        return new RobotsCopy(copy.Body, time.GetUtcNow() + FailureLifetime) { Cause = reason?.Code, Detail = reason?.Detail };
    }
}
