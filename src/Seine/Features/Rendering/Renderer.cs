using System.Text;
using PuppeteerSharp;
using Seine.Charsets;
using Seine.Fetching;
using Seine.Parsing;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Rendering;

/// <summary>Fetches for a page that is being rendered, under the crawl's rules. Null if they refuse it, or it fails.</summary>
internal delegate Task<Response?> SubrequestGate(FetchRequest request, CancellationToken cancellation);

/// <summary>Turns fetched pages into the DOM that their scripts build. Each page starts with empty storage.</summary>
/// <param name="browser">The program to run. Null looks for one.</param>
internal sealed class Renderer(string? browser, FetchOptions options, TimeProvider time) : IAsyncDisposable
{
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(1);

    private readonly Chromium chromium = new(ChromiumFinder.Find(browser), time);
    private readonly SemaphoreSlim tabs = new(Math.Clamp(2 * Environment.ProcessorCount, 4, 16));
    private readonly ResourceCache cache = new(time);

    public int? BrowserProcessId => chromium.ProcessId;

    public static bool CanRender(Response response) =>
        response.Status is >= 200 and < 300 && !response.Body.IsEmpty
        && MediaSniffer.Sniff(response.ContentType, response.Body.Span) is MediaKind.Html or MediaKind.Xhtml;

    /// <param name="started">Is called once the page has its tab.</param>
    /// <exception cref="SeineException">The browser does not start.</exception>
    public async Task<RenderedPage> RenderAsync(
        WebUrl url, Response response, SubrequestGate gate, Action started, CancellationToken cancellation)
    {
        await tabs.WaitAsync(cancellation);
        try
        {
            started();

            // The browser can die or freeze through no fault of this page: of another, or of a Ctrl-C from the terminal.
            for (var attempt = 1; ; attempt++)
            {
                var running = await chromium.RunningAsync(cancellation);
                try
                {
                    var traffic = new PageTraffic(url, DocumentOf(response), cache, gate);
                    return await RunAsync(running, url, traffic, cancellation);
                }
                catch (Exception error) when (error is PuppeteerException or IOException or TimeoutException)
                {
                    if (attempt == 2)
                    {
                        return new RenderedPage(null, Problem: "the browser crashed on it");
                    }
                }
            }
        }
        finally
        {
            tabs.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        tabs.Dispose();
    }

    /// <summary>The browser is told the type and charset that Seine found, so that both read the same text.</summary>
    private static Resource DocumentOf(Response response)
    {
        var type = response.MediaType == "application/xhtml+xml" ? response.MediaType : "text/html";
        var charset = CharsetSniffer.ForHtml(response.Body.Span, response.ContentType);
        var document = Resource.Of(response);
        var others = document.Headers.Where(header => !header.Name.Equals("Content-Type", StringComparison.OrdinalIgnoreCase));
        return document with { Status = 200, Headers = [.. others, ("Content-Type", $"{type}; charset={charset.Name}")] };
    }

    private async Task<RenderedPage> RunAsync(IBrowser running, WebUrl url, PageTraffic traffic, CancellationToken cancellation)
    {
        var noDownloads = new BrowserContextOptions { DownloadBehavior = new DownloadBehavior { Policy = DownloadPolicy.Deny } };
        var context = await chromium.AwaitAsync(running, running.CreateBrowserContextAsync(noDownloads), cancellation);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            var page = await chromium.AwaitAsync(running, context.NewPageAsync(), cancellation);
            var session = await chromium.AwaitAsync(running, page.CreateCDPSessionAsync(), cancellation);
            var run = new Tab(session, traffic, options, time, ending.Token).RunAsync(url);
            while (await Task.WhenAny(run, Task.Delay(PingInterval, time, ending.Token)) != run)
            {
                cancellation.ThrowIfCancellationRequested();
                await chromium.AwaitAsync(running, running.GetVersionAsync(), cancellation);
            }

            var html = await run;
            return html is not null && Encoding.UTF8.GetByteCount(html) <= options.MaxSize
                ? new RenderedPage(Encoding.UTF8.GetBytes(html), traffic.Redirect)
                : new RenderedPage(null, traffic.Redirect, "its DOM is missing or too large (--max-size)");
        }
        catch (TimeoutException)
        {
            // The page is blamed only if the browser itself still answers.
            await chromium.AwaitAsync(running, running.GetVersionAsync(), cancellation);
            return new RenderedPage(null, traffic.Redirect, "its scripts ran for too long (--timeout)");
        }
        finally
        {
            await ending.CancelAsync();
            await chromium.AwaitAsync(running, context.CloseAsync(), cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
