using System.Text;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Profiles;
using Seine.Technologies;
using Seine.Urls;

namespace Seine.Survey;

/// <summary>
/// Asks for the public files that state a known CMS's version. They wait their turn and obey robots.txt as pages do.
/// </summary>
internal sealed class Probes(CrawlContext context, RuleSet rules)
{
    public const int LongestRead = 64 * 1024;

    /// <summary>A site whose page gave more than a major version is left alone.</summary>
    public void Send(Site site, Candidate page)
    {
        if (site.Technologies.FirstOrDefault(used => rules.Named(used.Name) is { Probes.Count: > 0 }) is not { } cms
            || cms.Version.AsSpan().ContainsAny('.', '-'))
        {
            return;
        }

        foreach (var probe in rules.Named(cms.Name)!.Probes)
        {
            if (WebUrl.TryParse(page.Url.Origin + (site.Folder ?? "/") + probe.Path, null, out var url))
            {
                context.Follower.Repeat(new Candidate(url, page.Depth) { Role = UrlRole.Asset, Referrer = page.Url.Href });
            }
        }
    }

    public VisitWriter? Read(Capture capture)
    {
        var url = capture.Candidate.Url;
        var (technology, probe) = rules.Products
            .SelectMany(product => product.Probes, (product, probe) => (product.Name, Probe: probe))
            .FirstOrDefault(entry => url.Href.EndsWith($"/{entry.Probe.Path}", StringComparison.Ordinal));
        if (probe is null || !capture.IsGood)
        {
            return null;
        }

        var version = capture.Answer is { Status: 200 }
            ? probe.Pattern.Match(Encoding.UTF8.GetString(capture.Source.Bytes.Span))?.Version
            : null;
        return _ => ProbedVersions.Record(context.Database, SiteName.Of(url), url.Href, capture.At, technology, version);
    }
}
