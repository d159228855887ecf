using System.Text.Json;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Rendering;

/// <summary>
/// Decides the answer to each request of one page. Only what can change the DOM is loaded, and only by GET, so that rendering
/// changes nothing on a server. Frames and navigations are left to the crawl, as links.
/// </summary>
internal sealed class PageTraffic(WebUrl url, Resource document, ResourceCache cache, SubrequestGate gate)
{
    private const int MaxRequests = 500;

    private int requests;
    private int documentServed;

    /// <summary>Where the page first tried to send the browser.</summary>
    public WebUrl? Redirect { get; private set; }

    /// <summary>Takes the parameters of a Fetch.requestPaused event. Null means that the request is to fail.</summary>
    public async Task<Resource?> AnswerAsync(JsonElement paused, bool inMainFrame, CancellationToken cancellation)
    {
        var (request, type) = (paused.GetProperty("request"), paused.GetProperty("resourceType").GetString());
        var method = request.GetProperty("method").GetString();
        if (type == "Document" && Interlocked.Exchange(ref documentServed, 1) == 0)
        {
            return document;
        }

        if (!WebUrl.TryParse(request.GetProperty("url").GetString(), null, out var target))
        {
            return null;
        }

        if (type == "Document" && inMainFrame && method == "GET" && target != url)
        {
            Redirect ??= target;
        }

        var headers = request.GetProperty("headers").EnumerateObject().Select(field => (field.Name, Value: $"{field.Value}"));
        if (method == "OPTIONS")
        {
            return Preflight(headers.ToLookup(field => field.Name, field => field.Value, StringComparer.OrdinalIgnoreCase));
        }

        if (method != "GET" || type is not ("Script" or "Stylesheet" or "XHR" or "Fetch" or "Other")
            || (type == "Other" && headers.Any(field => field is ("Accept", ['i', 'm', 'a', 'g', 'e', ..])))
            || Interlocked.Increment(ref requests) > MaxRequests)
        {
            return null;
        }

        var subrequest = new FetchRequest(target)
        {
            Headers = [.. headers.Where(field => IsPassedOn(field.Name.ToLowerInvariant())).Order()],
            IsThirdParty = Cookie.SiteOf(target.Host) != Cookie.SiteOf(url.Host)
                || (url.Scheme, target.Scheme) is ("http", "https"),
        };
        return await cache.GetAsync(subrequest, gate, cancellation);
    }

    /// <summary>Says yes on the server's behalf. The answer to the GET that follows must still let the page read it.</summary>
    private static Resource Preflight(ILookup<string, string> headers) => new(
        204,
        [
            ("Access-Control-Allow-Origin", string.Concat(headers["Origin"])),
            ("Access-Control-Allow-Headers", string.Concat(headers["Access-Control-Request-Headers"])),
            ("Access-Control-Allow-Credentials", "true"),
        ],
        []);

    /// <summary>Leaves out what the fetcher sets itself, and what would keep pages from sharing a resource.</summary>
    private static bool IsPassedOn(string name) =>
        name is not ("user-agent" or "cookie" or "referer" or "accept-encoding" or "host" or "connection")
        && !name.StartsWith("sec-", StringComparison.Ordinal) && !name.Contains("method", StringComparison.Ordinal);
}
