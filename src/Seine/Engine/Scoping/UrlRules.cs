using System.Text.RegularExpressions;
using Seine.Frontier;

namespace Seine.Scoping;

/// <summary>Returns why a URL is not to be fetched, or null if this rule has nothing against it.</summary>
internal delegate Reason? UrlRule(Candidate candidate);

/// <summary>The rules that a user sets. A seed is wanted by definition, so only a rule that names it can refuse it.</summary>
internal static class UrlRules
{
    public const int MostRedirects = 20;

    // A page's style sheet, a sheet that it imports, and that sheet's font.
    private const int AssetSteps = 3;

    /// <summary>No refusal: a URL whose turn has come goes to the back of its host's queue, and is judged again there.</summary>
    public static Reason Later { get; } = new("later", "it is to be fetched last");

    public static UrlRule All(params UrlRule?[] rules)
    {
        var present = rules.OfType<UrlRule>().ToArray();
        return candidate =>
        {
            foreach (var rule in present)
            {
                if (rule(candidate) is { } reason)
                {
                    return reason;
                }
            }

            return null;
        };
    }

    /// <summary>
    /// A page needs its assets wherever on its hosts they lie, and a site the sitemaps that it names on any host.
    /// </summary>
    public static UrlRule InScope(ScopeRoots roots, DomainList assetHosts)
    {
        var outside = new Reason("out_of_scope", "it lies outside the scope; see --scope");
        var elsewhere = new Reason("out_of_scope", "its host lies outside the scope; see --asset-host");
        return candidate => candidate.Role == UrlRole.Page
            ? roots.Contains(candidate.Url) ? null : outside
            : candidate.Role is UrlRole.Sitemap or UrlRole.Detour || roots.ContainsHost(candidate.Url)
                || assetHosts.Match(candidate.Url.Host) is not null ? null : elsewhere;
    }

    public static UrlRule? WithinDepth(int? limit) => limit is null ? null : candidate =>
        candidate.Depth - (candidate.Role == UrlRole.Page ? 0 : AssetSteps) > limit
            ? new Reason("too_deep", $"it lies deeper than --depth {limit}")
            : null;

    public static Reason? FewRedirects(Candidate candidate) => candidate.Redirects > MostRedirects
        ? new Reason("too_many_redirects", $"it lies behind more than {MostRedirects} redirects in a row")
        : null;

    public static UrlRule? Included(IReadOnlyList<string> patterns)
    {
        var wanted = patterns.Select(pattern => Compile("CrawlOptions.Include", pattern)).ToList();
        var unwanted = new Reason("not_included", "it matches no --include pattern");
        return wanted.Count == 0 ? null : candidate =>
            candidate is not { Depth: > 0, Role: UrlRole.Page } || wanted.Exists(regex => regex.IsMatch(candidate.Url.Href))
                ? null
                : unwanted;
    }

    public static UrlRule? NotExcluded(IReadOnlyList<string> patterns)
    {
        var unwanted = patterns.Select(pattern => Compile("CrawlOptions.Exclude", pattern)).ToList();
        return unwanted.Count == 0 ? null : candidate => unwanted.Find(regex => regex.IsMatch(candidate.Url.Href)) is { } match
            ? new Reason("excluded", $"it matches --exclude {match}")
            : null;
    }

    public static UrlRule? DomainNotBlocked(DomainList blocked) => blocked.IsEmpty ? null : candidate =>
        blocked.Match(candidate.Url.Host) is { } domain ? new Reason("blocked_domain", $"the domain {domain} is blocked") : null;

    public static UrlRule? ExtensionNotBlocked(IReadOnlyList<string> extensions)
    {
        var endings = extensions.Select(extension => "." + extension.TrimStart('*', '.')).ToList();
        return endings.Count == 0 ? null : candidate =>
            endings.Find(ending => candidate.Url.PathSpan.EndsWith(ending, StringComparison.OrdinalIgnoreCase)) is { } ending
                ? new Reason("blocked_extension", $"the extension {ending} is blocked")
                : null;
    }

    public static Regex Compile(string name, string pattern)
    {
        try
        {
            return new Regex(pattern, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
        }
        catch (ArgumentException e)
        {
            throw new InputException($"{name} takes a regular expression. {e.Message}", e);
        }
        catch (NotSupportedException e)
        {
            throw new InputException(
                $"{name} '{pattern}' cannot run in linear time. Write it without look-arounds, back-references or huge repeats.",
                e);
        }
    }
}
