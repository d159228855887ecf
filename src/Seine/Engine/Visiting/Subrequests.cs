using Seine.Fetching;
using Seine.Frontier;
using Seine.Scoping;

namespace Seine.Visiting;

/// <summary>Fetches what pages ask for while they are rendered, under the same rules and politeness as their assets.</summary>
/// <param name="robots">Null where robots.txt is ignored.</param>
internal sealed class Subrequests(UrlRule rules, RobotsCache? robots, Downloader downloader, int retries, TimeProvider time)
{
    private const int MostNotices = 10;

    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(1);

    private readonly HashSet<string> noticed = [];

    public Action<string>? OnNotice { get; init; }

    /// <summary>Null if the request is refused or fails.</summary>
    /// <param name="spend">Is told the time that each attempt cost, waits for politeness aside.</param>
    public async Task<Response?> FetchAsync(
        FetchTurn page, FetchRequest request, Action<TimeSpan> spend, CancellationToken cancellation)
    {
        var turn = page.Aside(new Candidate(request.Url, page.Candidate.Depth + 1) { Role = UrlRole.Asset }, cancellation);
        request = request with { Referrer = page.Candidate.Url.Href };
        try
        {
            var (refusal, crawlDelay) = rules(turn.Candidate) is { } reason ? (reason.Detail, null) : await AskRobotsAsync(turn);
            for (var attempt = 0; refusal is null; await RestAsync(turn))
            {
                if (await downloader.RequestAsync(turn, request, crawlDelay) is not { } result)
                {
                    refusal = turn.HostIsSetAside ? "its host asks for too long a wait" : null;
                    continue;
                }

                spend(result.Elapsed);
                if (!Politeness.IsPassing(result) || attempt == retries || turn.HostIsSetAside)
                {
                    Notice(request, result.Failure?.Detail);
                    return result.Response;
                }

                result.Response?.Dispose();
                spend(Politeness.Backoff(attempt));
                turn.OweAtLeast(Politeness.Backoff(attempt++));
            }

            Notice(request, refusal);
            return null;
        }
        finally
        {
            turn.Report(new VisitResult(null));
        }
    }

    private async ValueTask<(string? Refusal, TimeSpan? CrawlDelay)> AskRobotsAsync(FetchTurn turn)
    {
        for (; robots is not null && !turn.HostIsSetAside; await RestAsync(turn))
        {
            switch (await robots.AskAsync(turn))
            {
                case { Unreachable: { } reason }:
                    return (reason.Detail, null);
                case { Rules: { } found }:
                    var line = found.RuleAgainst(turn.Candidate.Url);
                    return (line is null ? null : $"robots.txt forbids it ({line})", found.CrawlDelay);
            }
        }

        return default;
    }

    private Task RestAsync(FetchTurn turn) =>
        Task.Delay(turn.Rest > ShortestRest && !turn.HostIsSetAside ? turn.Rest : ShortestRest, time, turn.Stop);

    /// <summary>A missing script is the usual cause of an empty page, so the first on each of a few hosts is named.</summary>
    private void Notice(FetchRequest request, string? problem)
    {
        lock (noticed)
        {
            if (problem is not null && noticed.Count < MostNotices && noticed.Add(request.Url.Host))
            {
                OnNotice?.Invoke($"Rendering without {request.Url.Origin}{request.Url.Path}: {problem}.");
            }
        }
    }
}
