using System.Security.Cryptography;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Robots;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Judging;

/// <summary>What a host answered for another URL. It is not stored.</summary>
/// <param name="Signature">That of a success whose text is not long, or 0.</param>
internal sealed record Comparison(bool IsRefusal, bool IsSuccess, ulong Signature, ulong[] Targets);

/// <summary>
/// Asks a page's host for another URL within the page's own turn, so that it is as polite as any other request.
/// </summary>
internal sealed class ComparisonRequests(CrawlPlan plan, Downloader downloader, ResponseReader reader)
{
    private const int LongestRead = 1 << 20;
    private const int Tries = 3;

    private static readonly TimeSpan TimerStep = TimeSpan.FromMilliseconds(1);

    /// <summary>A URL beside a page's, with the same extension, that no site has.</summary>
    public static WebUrl MadeUp(WebUrl beside)
    {
        var path = beside.Path.TrimEnd('/');
        var (folder, extension) = (path[..Math.Max(0, path.LastIndexOf('/'))], Path.GetExtension(path));
        var ending = beside.Path.EndsWith('/') ? "/"
            : extension.Length <= 6 && extension.Skip(1).All(char.IsAsciiLetter) ? extension : "";
        return WebUrl.FromHref(
            $"{beside.Origin}{folder}/{RandomNumberGenerator.GetString("abcdefghijklmnopqrstuvwxyz", 16)}{ending}");
    }

    /// <summary>Null if robots.txt or the user's exclusions forbid it, or if the host has no room for it.</summary>
    public async ValueTask<Comparison?> AskAsync(FetchTurn turn, RobotsRules robots, WebUrl url)
    {
        if (robots.RuleAgainst(url) is not null || plan.Bans(new Candidate(url)) is not null)
        {
            return null;
        }

        // Left uncommitted, the page's response could hold up the very request that it waits for.
        turn.Report(new VisitResult(null));
        for (var tried = 0; tried < Tries && !turn.HostIsSetAside; tried++)
        {
            while (turn.Rest is { Ticks: > 0 } rest)
            {
                await Task.Delay(rest + TimerStep, plan.Options.Time, turn.Stop);
            }

            if (await downloader.RequestAsync(turn, new(url) { TruncateAt = LongestRead }, robots.CrawlDelay) is { } result)
            {
                using var response = result.Response;
                var capture = reader.Read(new Candidate(url, Depth: 1), result);
                var signs = PageSigns.Of(capture);
                var isRefusal = capture.Answer is null or { Status: 403 or 429 or 503 }
                    || PageSigns.WallOf(capture, signs) is not null;
                return new(isRefusal, capture.IsSuccess, capture.IsSuccess ? signs?.Signature ?? 0 : 0, signs?.Targets ?? []);
            }
        }

        return null;
    }
}
