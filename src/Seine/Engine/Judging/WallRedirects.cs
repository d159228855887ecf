using System.Text.RegularExpressions;
using Seine.Catalog;
using Seine.Frontier;
using Seine.Storage;
using Seine.Urls;
using Capture = Seine.Catalog.Capture;

namespace Seine.Judging;

/// <summary>
/// A page that redirects to a wall or a login form has that problem too. The redirect comes first, so it is remembered until its
/// target has been seen. Any thread may call it.
/// </summary>
internal sealed partial class WallRedirects
{
    private const int MostWaiting = 10_000;

    /// <summary>So many pages that are all sent to one, for now, have hardly all moved there.</summary>
    private const int ManySources = 3;

    private readonly RecentCache<string, List<Candidate>> sources = new(4_096);
    private readonly RecentCache<string, Reason> walls = new(1_024);

    /// <summary>Whether its address says that it is for signing in, up or out.</summary>
    public static bool IsForLogin(WebUrl url) => LoginWord().IsMatch(url.Path + ParameterValues(url));

    /// <summary>Whether its query says where to go back to.</summary>
    public static bool HasReturnAddress(WebUrl url) => url.Query.Split('?', '&')
        .Any(pair => Uri.UnescapeDataString(pair).Split('=', 2) is [_, ['/', ..] or ['h', 't', 't', 'p', ..]]);

    /// <summary>Whether a redirect led elsewhere, and not just to another spelling or to a login that was asked for.</summary>
    public static bool IsDiverted(WebUrl from, WebUrl to) =>
        (!from.PathSpan.TrimEnd('/').SequenceEqual(to.PathSpan.TrimEnd('/')) || from.Query != to.Query) && !IsForLogin(from);

    /// <summary>The problem of a redirect whose target is known to have it. Its link then needs no following.</summary>
    public Reason? KnownProblemOf(Capture capture)
    {
        lock (sources)
        {
            return Diverts(capture) && walls.TryGet(KeyOf(capture.RedirectTo!), out var wall) ? wall : null;
        }
    }

    /// <summary>
    /// Remembers a redirect. Returns its problem if it plainly leads to a login, and the pages that have newly shown to be
    /// among many that lead to one place.
    /// </summary>
    public (Reason? Problem, List<Candidate> Crowd) Add(Capture capture)
    {
        if (!Diverts(capture))
        {
            return (null, []);
        }

        var (page, target) = (capture.Candidate, capture.RedirectTo!);
        lock (sources)
        {
            if (!sources.TryGet(KeyOf(target), out var waiting))
            {
                sources.Set(KeyOf(target), waiting = []);
            }

            var isNew = waiting.Count >= ManySources || !waiting.Exists(other => other.Url.Path == page.Url.Path);
            waiting.AddRange(isNew && waiting.Count < MostWaiting ? [page] : []);
            var isLogin = IsForLogin(target) || (target.Host != page.Url.Host && LoginWord().IsMatch(target.Host));
            return isLogin ? (Findings.Login("it redirects to one"), [])
                : (null, waiting.Count == ManySources ? [.. waiting] : waiting.Count > ManySources ? [page] : []);
        }
    }

    /// <summary>
    /// Whether redirects are known to lead to this URL, or to the same with other tokens, and to end in a problem.
    /// </summary>
    public bool IsWall(WebUrl url)
    {
        lock (sources)
        {
            return walls.TryGet(KeyOf(url), out _);
        }
    }

    /// <summary>Notes that a URL has a problem, and returns the pages whose redirects have led there.</summary>
    public List<Candidate> EndAt(Candidate page, Reason problem)
    {
        List<Candidate> found = [];
        if (page.Redirects == 0 || !(problem.Code == Problems.Login || Findings.IsWall(problem)))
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
                    walls.Set(KeyOf(url), problem);
                    found.AddRange(waiting);
                }
            }
        }

        return found;
    }

    private static bool Diverts(Capture capture) =>
        capture is { IsTemporaryRedirect: true, IsPage: true } or { IsTemporaryRedirect: true, Candidate.Role: UrlRole.Detour }
        && IsDiverted(capture.Candidate.Url, capture.RedirectTo!);

    private static string KeyOf(WebUrl url) => url.Authority + url.Path + ParameterValues(url);

    /// <summary>Those that name a page. Beside a return address the others are tokens, and new at every visit.</summary>
    private static string ParameterValues(WebUrl url)
    {
        if (url.QuerySpan.IsEmpty)
        {
            return "";
        }

        var hasTokens = HasReturnAddress(url);
        var values = url.Query.Split('?', '&').Select(pair => Uri.UnescapeDataString(pair[(pair.IndexOf('=') + 1)..]));
        return string.Concat(values
            .Where(value => !value.Contains('/') && !((hasTokens || value.Length >= 16) && value.Any(char.IsAsciiDigit)))
            .Select(value => $" {value}"));
    }

    [GeneratedRegex(
        "(?:(?<![a-z])|(?<=user))(?:log[-_]?(?:in|on|out)|sign[-_]?(?:in|on|out|up)|register|authorize|auth|sso|saml|anmeld(?:en|ung)"
        + "|einloggen|connexion|iniciar-sesion|entrar|accedi|inloggen|logowanie|zaloguj|prihlaseni|giris)(?![a-z]|-[a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex LoginWord();
}
