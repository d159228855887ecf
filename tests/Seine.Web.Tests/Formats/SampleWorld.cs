using Seine.Alerts;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Copies;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Parsing;
using Seine.Search;
using Seine.Steering;
using Seine.Watching;
using Seine.Web.Accounts;

namespace Seine.Web.Tests.Formats;

/// <summary>
/// The made-up sites behind the stored samples, and the recipe that writes a sample. They are reached through a proxy, so that
/// their URLs hold no port and a sample can be crawled again.
/// </summary>
internal sealed class SampleWorld : IDisposable
{
    public const string Password = "a sample password";

    private readonly SimulatedWeb web = new();
    private readonly SimulatedProxy proxy;

    /// <summary>Serves the sites as a finished sample last saw them.</summary>
    public SampleWorld()
    {
        proxy = new SimulatedProxy(web);
        var home = Reply.Html(
            "<title>Harbour</title><meta name=generator content='WordPress 6.4'><main><p>Tides and moorings.</p></main>"
            + string.Concat(Paths.Select(path => $"<a href=/{path}></a>")) + "<a href=http://elsewhere.test/></a>");
        web.Add("/robots.txt", Reply.Text("User-agent: *\nDisallow: /private"));
        web.Add("harbour.test/", request => request.Header("If-None-Match") is null ? home.With("ETag", "\"1\"") : new(304));
        web.Add("/story", Prose.Page(Story)).Add("/same", Prose.Page(Story)).Add("/near", Prose.Page(Prose.Edited(Story, 1)));
        web.Add("/moved", Reply.Redirect("/story", 301)).Add("/broken", Reply.Reset);
        web.Add("shop.test/", Prose.Page(Prose.Edited(Story, 1, from: 3)));
        Publish("The ferry leaves at noon.", "20");
    }

    public static string Story { get; } = Prose.Of(1);

    public IReadOnlyList<ServedRequest> Requests => web.Requests;

    private static string[] Paths => ["story", "same", "near", "notice", "moved", "withdrawn", "broken", "private", "drafts"];

    public void Publish(string notice, string price) => web
        .Add("/notice", $"<title>Notice</title><main><p>{notice}</p></main>")
        .Add("prices.test/", $"<title>Prices</title><p>A mooring costs <b class=price>{price}</b>.");

    /// <summary>The folder's own settings, led to this world.</summary>
    public CrawlOptions OptionsOf(string folder)
    {
        var options = CrawlOptions.Remembered(folder);
        return options with { Fetch = options.Fetch with { Proxy = $"socks5://{proxy.Authority}" }, MaxTime = null };
    }

    public async Task WriteSampleAsync(string path, CancellationToken cancellation)
    {
        var (folder, registry) = (Path.Combine(path, "crawl"), Path.Combine(path, "registry.db"));
        Publish("The ferry leaves at dawn.", "10");
        web.Add("/withdrawn", Prose.Page(Prose.Of(2, words: 20)), Reply.NotFound);
        var first = OptionsOf(folder) with
        {
            Seeds = ["http://harbour.test/"],
            Delay = TimeSpan.Zero,
            Retries = 0,
            Fields = [new FieldTemplate("/notice", new Dictionary<string, string> { ["lead"] = "p" })],
        };
        using (var watches = WatchList.Open(folder))
        {
            watches.Add(new Watch("ana", "http://prices.test/") { Selector = ".price", MayReachPrivate = true });
        }

        await using (var control = CrawlControl.Open(folder))
        {
            await control.ExcludeAsync("/drafts");
        }

        await Crawler.RunAsync(first, cancellation);
        await Watcher.RunAsync(OptionsOf(folder), WatchMode.All, cancellation);
        Publish("The ferry leaves at noon.", "20");
        await Watcher.RunAsync(OptionsOf(folder), WatchMode.All, cancellation);
        await Recrawler.RunAsync(OptionsOf(folder), RecrawlMode.All, cancellation);

        // There is no time to fetch this seed, so it stays queued. A plain crawl would queue the failure again too.
        var last = OptionsOf(folder) with { Seeds = ["http://shop.test/"], MaxTime = TimeSpan.FromTicks(1) };
        await Watcher.RunAsync(last, WatchMode.Once, cancellation);
        AddWhatPeopleKeep(folder, cancellation);
        using var originals = CopyRegistry.Open(registry);
        originals.Register([new("story", Story)], new() { Owner = "ana", Collection = "essays" });
        originals.Register([new("other", Prose.Of(3))]);
    }

    public void Dispose()
    {
        proxy.Dispose();
        web.Dispose();
    }

    private static void AddWhatPeopleKeep(string folder, CancellationToken cancellation)
    {
        using var desk = AlertDesk.Open(folder);
        desk.MarkAllRead("ana");
        desk.SetNotifications("ana", new() { FeedThreshold = 0 });
        desk.SetNotifications("bo", new() { Email = new("bo@harbour.test"), Webhook = new("https://harbour.test/hook") });
        desk.MailServer = new("smtp://mail.test", "seine@harbour.test");
        using var accounts = AccountBook.Open(folder);
        accounts.Add("ana", Password, isAdmin: true);
        accounts.AddToken("ana", "scripts");
        using var crawl = CrawlFolder.Open(folder);
        using var search = new SearchIndex(crawl);
        search.CatchUp(cancellation: cancellation);
        using var browse = new BrowseIndex(crawl);
        browse.CatchUp(cancellation: cancellation);
    }
}
