using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Robots;
using Seine.Urls;
using Seine.Visiting;
using static Seine.Units.Durations;

namespace Seine.Judging;

/// <summary>
/// Tells a page that is refused from a host that is refusing, by asking again for a page that it has served. A refusing host
/// rests for 1, 2, 4 seconds and so on, and its URLs keep their attempts. Afterwards it is asked more slowly for a while.
/// </summary>
internal sealed class HostBlocks(CrawlContext context, ComparisonRequests requests)
{
    /// <summary>So many pages of one folder have proved forbidden, and the next are believed.</summary>
    private const int ForbiddenProofs = 3;
    private const int MostFolders = 1_000;
    private const int StrikesOfWall = 10;
    private const double Recovery = 0.8;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan UsualPatience = TimeSpan.FromSeconds(75);

    private readonly CrawlOptions options = context.Options;

    /// <summary>How long a host may refuse before it is set aside.</summary>
    private TimeSpan Patience => Shorter(options.MaxWait, Longer(UsualPatience, options.MaxWait / 4));

    public async ValueTask<Verdict> ReviewAsync(FetchTurn turn, RobotsRules robots, Capture capture, HostRecord host)
    {
        var isWall = Findings.IsWall(capture.Error);
        var status = capture.Answer?.Status;
        var isRefusal = isWall || (status == 403 && capture.Error is null) || status == 429;
        if (status == 503 && !isWall && host.GoodPage is not null)
        {
            // Some rate limiters answer so. The page keeps to its own tries, as it may be the server that is failing.
            Slow(turn, host, most: Second * 2);
            return new(capture);
        }

        if (!isRefusal || capture.Candidate.Role == UrlRole.Detour)
        {
            Recover(turn, host, capture);
            return new(capture);
        }

        // A host that names its own wait has been given it already.
        var control = options.Retries == 0 || capture.Head["Retry-After"] is not null ? null : ControlFor(capture, host, isWall);
        var answer = control is null ? null : await requests.AskAsync(turn, robots, control);
        var isBlocked = answer is not null
            && (answer.IsRefusal || (answer.Signature != 0 && answer.Signature == PageSigns.Of(capture)?.Signature));
        var now = options.Time.GetUtcNow();
        lock (host)
        {
            if (isWall || isBlocked || status == 429)
            {
                host.Slowdown = isWall || isBlocked ? Longer(host.Slowdown, Second / 2) : host.Slowdown;
                Slow(turn, host, most: status == 429 ? Second * 8 : Second);
            }

            if (isBlocked)
            {
                Rest(turn, host, now, capture.Error?.Code ?? $"status {status}");
            }
            else if (answer is not null && host.BlockedSince is not null)
            {
                (host.BlockedSince, host.UnblockedAt) = (null, now);
            }

            // A refusal from before the block was seen to end says nothing of the page.
            if (isBlocked || capture.At < host.UnblockedAt)
            {
                var error = capture.Error ?? new(Problems.Blocked, $"its host is refusing all requests, with status {status}");
                return new(capture with { Error = error }, IsHostBlocked: true);
            }

            if (answer is not null && status == 403 && host.Forbidden.Count < MostFolders)
            {
                host.Forbidden[FolderOf(capture)] = host.Forbidden.GetValueOrDefault(FolderOf(capture)) + 1;
            }
        }

        turn.AddStrikes(isWall && answer is null ? StrikesOfWall : 0, $"it kept answering with a wall ({capture.Error?.Code})");
        return new(capture);
    }

    /// <summary>The top folder is left out: a block would then pass for more of its forbidden pages.</summary>
    private static string FolderOf(Capture capture) =>
        capture.Candidate.Url is var url && url.Path.LastIndexOf('/') is > 0 and var end
        ? url.Path[..end]
        : url.Path;

    private static void Slow(FetchTurn turn, HostRecord host, TimeSpan most)
    {
        lock (host)
        {
            host.Slowdown = Shorter(Longer(host.Slowdown * 2, Second / 4), Longer(most, host.Slowdown));
            turn.OweAtLeast(host.Slowdown, spacing: host.Slowdown);
        }
    }

    private void Recover(FetchTurn turn, HostRecord host, Capture capture)
    {
        lock (host)
        {
            if (host.BlockedSince is { } since && capture.At > since && capture.IsGood && !capture.IsTemporaryRedirect)
            {
                (host.BlockedSince, host.UnblockedAt) = (null, options.Time.GetUtcNow());
            }

            if (host.Slowdown > TimeSpan.Zero)
            {
                host.Slowdown = host.Slowdown * Recovery is var slower && slower > Second / 10 ? slower : TimeSpan.Zero;
                turn.OweAtLeast(host.Slowdown, spacing: host.Slowdown);
            }
        }
    }

    private void Rest(FetchTurn turn, HostRecord host, DateTimeOffset now, string how)
    {
        var (isNews, blockedFor) = (host.BlockedSince is null, now - (host.BlockedSince ??= now));
        if (isNews)
        {
            options.OnNotice?.Invoke(
                $"{turn.Candidate.Host} is refusing requests ({how}). Waiting for it, for up to {Rough(Patience)}.");
        }

        var isOver = blockedFor >= Patience;
        host.BlockedSince = isOver ? null : host.BlockedSince;
        turn.OweRest(
            isOver ? Second : Shorter(blockedFor + Second, Patience - blockedFor),
            isOver ? $"it refused every request for {Rough(blockedFor)} ({how})" : null);
    }

    /// <summary>A page that the host has served, or null if there is no call to ask for one.</summary>
    private WebUrl? ControlFor(Capture capture, HostRecord host, bool isWall)
    {
        var page = capture.Candidate;
        lock (host)
        {
            if (!isWall && host.BlockedSince is null && host.Forbidden.GetValueOrDefault(FolderOf(capture)) >= ForbiddenProofs)
            {
                return null;
            }

            if (host.GoodPage is var (good, _))
            {
                return good == page.Url ? null : good;
            }
        }

        // A resumed crawl may begin inside a block. A page that has a good version loses nothing, and need not wait.
        lock (context.Database.Gate)
        {
            return page.Referrer is { } referrer && WebUrl.FromHref(referrer) is var from && from.Origin == page.Url.Origin
                && context.Catalog.Visits.HasSuccess(referrer) && !context.Catalog.Visits.HasSuccess(page.Url.Href) ? from : null;
        }
    }
}
