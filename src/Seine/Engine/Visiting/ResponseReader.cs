using System.Text.Json;
using Seine.Archiving;
using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Parsing;
using Seine.Sitemaps;
using Seine.Urls;

namespace Seine.Visiting;

/// <summary>Turns the result of a request into all that is kept of it: its WARC records, its content and its links.</summary>
internal sealed class ResponseReader(ParseOptions parsing, UrlCleaner cleaner, int compression)
{
    /// <summary>If not, a page's links are resolved only where it may be sending its reader on.</summary>
    public bool WantsLinks { private get; init; } = true;

    public Capture Read(Candidate candidate, FetchResult result, RenderedPage? rendered = null)
    {
        var capture = new Capture(candidate, result.StartedAt, result.Elapsed);
        if (result.Response is not { } response)
        {
            var code = JsonNamingPolicy.SnakeCaseLower.ConvertName($"{result.Failure?.Kind}");
            return capture with { Error = new Reason(code, result.Failure?.Detail ?? code) };
        }

        var exchange = new Exchange(candidate.Url.Href, result.StartedAt, response, rendered?.Html, compression);
        capture = capture with
        {
            Head = new(response.ResponseHead),
            Answer = new CapturedResponse(response.Status, exchange)
            {
                ContentType = response.ContentType,
                Address = response.Address?.ToString(),
                ETag = response.Header("ETag"),
                LastModified = response.Header("Last-Modified"),
                SetsCookie = response.SetsCookie,
            },
        };
        capture = (response.Status, candidate.Role) switch
        {
            (301 or 302 or 303 or 307 or 308, _) => WithRedirect(capture, response.Location),
            (304, _) => capture,
            (_, UrlRole.Page or UrlRole.Asset or UrlRole.Detour) => WithContent(capture, response, rendered),
            ( >= 200 and < 300, UrlRole.Sitemap) => WithSitemap(capture, response),
            _ => capture,
        };
        return response is { Status: >= 200 and < 300, Incomplete: { } why }
            ? capture with { Error = new(Problems.Truncated, $"it may be incomplete: {why}") }
            : capture;
    }

    private Capture WithRedirect(Capture capture, string? location)
    {
        var url = capture.Candidate.Url;
        if (location is null || !WebUrl.TryParse(location, url, out var target))
        {
            var what = location is null
                ? "has no Location"
                : $"leads to '{location[..Math.Min(location.Length, 200)]}', which is no web URL";
            return capture with { Error = new Reason("unusable_redirect", $"the redirect {what}") };
        }

        // A server that redirects only to add its session parameter will not serve the page without it.
        var clean = cleaner.Clean(target);
        var next = clean == url || !capture.IsPage ? target : clean;
        var links = capture.Candidate.Role == UrlRole.Robots ? [] : new Outlink[] { new(next, OutlinkKind.Redirect) };
        return capture with { RedirectTo = next, Links = links };
    }

    private Capture WithContent(Capture capture, Response response, RenderedPage? rendered)
    {
        var (url, isSeed) = (capture.Candidate.Url, capture.Candidate.Depth == 0);
        var (type, body) = rendered?.Html is { } dom ? (Exchange.DomType, dom) : (response.ContentType, response.Body);
        var content = PageParser.Parse(url, type, body, parsing with
        {
            RobotsHeaders = response.Headers("X-Robots-Tag"),
            RefreshHeader = rendered?.Redirect is { } onward ? $"0; url={onward}" : response.Header("Refresh"),
            LinkHeader = response.Headers("Link") is [_, ..] headers ? string.Join(", ", headers) : null,
            ContentLanguage = response.Header("Content-Language"),
        });
        capture = capture with
        {
            Content = content,
            Source = (type, body),
            Error = content.Refusal is { } refusal ? new Reason("unreadable", refusal)
                : rendered?.Problem is { } problem ? new Reason("not_rendered", $"it was read as sent, because {problem}")
                : null,
        };
        if (response.Status is < 200 or >= 300)
        {
            return capture;
        }

        // Someone who starts from a sitemap wants what it lists.
        if (isSeed && url.Path.Contains("sitemap", StringComparison.OrdinalIgnoreCase) && response.MediaType != "text/html"
            && WithSitemap(capture, response) is { Links.Count: > 0 } sitemap)
        {
            return sitemap;
        }

        return WantsLinks || content.Links.Any(link => link.Kind == LinkKind.Refresh)
            ? capture with { Links = Resolve(content) }
            : capture;
    }

    private List<Outlink> Resolve(ParsedPage content)
    {
        var links = new List<Outlink>(content.Links.Count);
        foreach (var link in content.Links)
        {
            if (WebUrl.TryParse(link.Target, content.BaseUrl, out var target))
            {
                var noFollow = link.Kind != LinkKind.Asset && (link.NoFollow || content.NoFollow);
                links.Add(new Outlink(cleaner.Clean(target), KindOf(link.Kind), noFollow, link.Anchor)
                {
                    IsNoFollowByPage = noFollow && !link.NoFollow,
                });
            }
        }

        return links;
    }

    private Capture WithSitemap(Capture capture, Response response)
    {
        var sitemap = SitemapReader.Read(response.Body, capture.Candidate.Url);
        return capture with
        {
            Error = sitemap.Problem is { } problem ? new Reason("unreadable", problem) : null,
            Hints =
            [
                .. sitemap.Pages.Where(page => page.LastModified is not null || page.ChangeEvery is not null)
                    .Select(page => page with { Url = cleaner.Clean(page.Url) }),
            ],
            Links =
            [
                .. sitemap.Pages.Select(page => new Outlink(cleaner.Clean(page.Url), OutlinkKind.Link)),
                .. sitemap.Sitemaps.Select(url => new Outlink(url, OutlinkKind.Sitemap)),
            ],
        };
    }

    private static OutlinkKind KindOf(LinkKind kind) => kind switch
    {
        LinkKind.Frame => OutlinkKind.Frame,
        LinkKind.Refresh => OutlinkKind.Refresh,
        LinkKind.Canonical => OutlinkKind.Canonical,
        LinkKind.Asset => OutlinkKind.Asset,
        LinkKind.Guess => OutlinkKind.Guess,
        _ => OutlinkKind.Link,
    };
}
