using Seine.Catalog;
using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Judging;

/// <summary>
/// A page that redirects to a wall or a login form has that problem too. The redirect comes first, so it is remembered until its
/// target has been seen. Any thread may call it.
/// </summary>
internal sealed class WallRedirects
{
    private const int MostWaiting = 10_000;

    private readonly RecentCache<string, List<Candidate>> sources = new(4_096);
    private readonly RecentCache<string, Reason> walls = new(1_024);

    public static bool IsForLogin(WebUrl url) =>
        (url.Host.Split('.')[0] + url.Path + ParameterValues(url)).ToLowerInvariant().AsSpan().ContainsAny(WallPhrases.LoginPath);

    /// <summary>Whether its query says where to go back to.</summary>
    public static bool HasReturnAddress(WebUrl url) =>
        url.Query.Split('?', '&')
            .Any(pair => Uri.UnescapeDataString(pair).Split('=', 2) is [_, ['/', ..] or ['h', 't', 't', 'p', ..]]);

    /// <summary>
    /// Whether a redirect took the reader somewhere else, and not just to another spelling or to a login that was asked for.
    /// </summary>
    public static bool IsDiverted(WebUrl from, WebUrl to) =>
        (!from.PathSpan.TrimEnd('/').SequenceEqual(to.PathSpan.TrimEnd('/')) || from.Query != to.Query) && !IsForLogin(from);

    /// <summary>The problem of a redirect whose target is known, or is plainly a login. Any other is remembered.</summary>
    public Reason? Judge(Capture redirect)
    {
        var (page, target) = (redirect.Candidate, redirect.RedirectTo!);
        if (!redirect.IsTemporaryRedirect || !IsDiverted(page.Url, target))
        {
            return null;
        }

        lock (sources)
        {
            if (walls.TryGet(KeyOf(target), out var wall))
            {
                return wall;
            }

            if (!sources.TryGet(KeyOf(target), out var waiting))
            {
                sources.Set(KeyOf(target), waiting = []);
            }

            waiting.AddRange(waiting.Count < MostWaiting ? [page] : []);
        }

        return IsForLogin(target) && HasReturnAddress(target) ? Findings.Login("it redirects to one") : null;
    }

    /// <summary>Notes that a URL has a problem, and returns the pages whose redirects have led there.</summary>
    public List<Candidate> EndAt(Candidate page, Reason problem)
    {
        List<Candidate> found = [];
        if (problem.Code is not (Problems.Login or Problems.Challenge or Problems.Maintenance) || page.Redirects == 0)
        {
            return found;
        }

        lock (sources)
        {
            for (var (next, url) = (0, (WebUrl?)page.Url); url is not null; url = found.ElementAtOrDefault(next++)?.Url)
            {
                if (sources.TryGet(KeyOf(url), out var waiting))
                {
                    sources.Remove(KeyOf(url));
                    found.AddRange(waiting);
                }
            }

            // A challenge may stand at any URL for a while, so it is known by its address only if several pages led there.
            if (found.Count > 0 && (problem.Code == Problems.Login || found.Count > 1))
            {
                walls.Set(KeyOf(page.Url), problem);
            }
        }

        return found;
    }

    /// <summary>A URL less the parameters that say where to go back to.</summary>
    private static string KeyOf(WebUrl url) => url.Authority + url.Path + ParameterValues(url);

    private static string ParameterValues(WebUrl url) => url.QuerySpan.IsEmpty ? "" : string.Concat(
        url.Query.Split('?', '&').Select(pair => Uri.UnescapeDataString(pair[(pair.IndexOf('=') + 1)..]))
            .Where(value => !value.Contains('/')).Select(value => $" {value}"));
}
