using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Seine.Catalog;
using Seine.Parsing;
using Seine.Urls;
using Seine.Warc;
using Capture = Seine.Catalog.Capture;

namespace Seine.Crawling;

/// <summary>A page that has arrived and is not stored yet, as a hook sees it. One thread uses it at a time.</summary>
public sealed partial class FetchedPage
{
    private readonly Capture capture;
    private readonly MessageHead head;
    private readonly Lazy<HtmlElement> root;
    private readonly List<WebUrl> enqueued = [];
    private List<StoredItem>? items;

    internal FetchedPage(Capture capture, CancellationToken cancellation)
    {
        // The capture's bytes are only lent, and a hook may keep its page.
        (this.capture, Body, Cancellation) = (capture, capture.Source.Bytes.ToArray(), cancellation);
        head = new(capture.Head.Bytes.ToArray());
        root = new(() => HtmlElement.Parse(BaseUrl, capture.Source.Type, Body));
    }

    /// <inheritdoc cref="Page.Url"/>
    public string Url => capture.Candidate.Url.Href;

    /// <summary>The HTTP status, from 200 to 299.</summary>
    public int Status => capture.Answer!.Status;

    /// <inheritdoc cref="Page.Depth"/>
    public int Depth => capture.Candidate.Depth;

    /// <summary>Null, or <c>needs_browser</c> for a page that scripts would fill.</summary>
    public string? Problem => capture.Error?.Code == Problems.NeedsBrowser ? Problems.NeedsBrowser : null;

    /// <inheritdoc cref="Page.Title"/>
    public string? Title => capture.Content?.Title;

    /// <inheritdoc cref="Page.Text"/>
    public string Text => capture.Content?.Text ?? "";

    /// <summary>The body with any content encoding undone, or the DOM in UTF-8 if the page was rendered.</summary>
    public ReadOnlyMemory<byte> Body { get; }

    /// <summary>The whole document. It is empty for what is not HTML.</summary>
    public HtmlElement Document => root.Value;

    /// <summary>Is cancelled when the crawl can wait for the hook no longer.</summary>
    public CancellationToken Cancellation { get; }

    internal IReadOnlyList<WebUrl> Enqueued => enqueued;

    private WebUrl BaseUrl => capture.Content?.BaseUrl ?? capture.Candidate.Url;

    /// <summary>A header of the response, or null.</summary>
    public string? Header(string name) => head[name];

    /// <inheritdoc cref="HtmlElement.Select(string)"/>
    public IReadOnlyList<HtmlElement> Select(string css) => Document.Select(css);

    /// <summary>
    /// Stores an item with the page, as JSON, or each item of a list. A later version of the page replaces the items of an
    /// earlier one.
    /// </summary>
    /// <exception cref="InputException">Its type could not be read back from JSON whole.</exception>
    public void Emit(object item)
    {
        ArgumentNullException.ThrowIfNull(item);
        if (item is IEnumerable<object?> list and not JsonNode)
        {
            list.OfType<object>().ToList().ForEach(Emit);
            return;
        }

        Items.Add(ItemJson.Write(item));
    }

    /// <summary>
    /// Queues a URL, unless it has been fetched. It may lie outside the scope, and may be relative to the page. Exclusions,
    /// limits and robots.txt hold for it. Null does nothing, as for the page after the last, and nor does a link such as
    /// <c>javascript:void(0)</c>.
    /// </summary>
    /// <exception cref="InputException">It is no URL.</exception>
    public void Enqueue(string? url)
    {
        _ = Items;
        if (url is not null && !OtherScheme().IsMatch(url))
        {
            enqueued.Add(WebUrl.TryParse(url, BaseUrl, out var target)
                ? target
                : throw new InputException($"'{url[..Math.Min(url.Length, 200)]}' is not an http or https URL."));
        }
    }

    /// <summary>Runs one hook, and returns what it emitted.</summary>
    internal async Task<List<StoredItem>> RunAsync(Func<FetchedPage, Task> hook, TimeSpan deadline, TimeProvider time)
    {
        var emitted = items = [];
        try
        {
            // On a thread of its own, so that a hook which blocks can be left behind.
            var running = Task.Run(() => hook(this), CancellationToken.None);
            await running.WaitAsync(deadline > TimeSpan.Zero ? deadline : Timeout.InfiniteTimeSpan, time, Cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Cancellation.ThrowIfCancellationRequested();
            await (running.IsCompleted ? running : throw new TimeoutException("It ran for longer than FetchOptions.Deadline."));
            return emitted;
        }
        finally
        {
            items = null;
        }
    }

    private List<StoredItem> Items =>
        items
            ?? throw new InvalidOperationException("The hook has returned, and its page is stored. Await the work in the hook.");

    [GeneratedRegex(@"^\s*(javascript|mailto|tel|data|about):", RegexOptions.IgnoreCase)]
    private static partial Regex OtherScheme();
}
