using Seine.Crawling;
using Seine.Freshness;

namespace Seine.Web.Tests;

public sealed class BrowserTests(SharedBrowser browser) : WebTest
{
    private static readonly string Tides = $"The harbour tides rise at noon. {Prose.Of(1)}";

    [Fact]
    public async Task A_crawl_is_started_steered_and_followed_from_the_overview()
    {
        var home = $"http://127.0.0.1:{Web.Port}";
        Web.Fallback = request => int.TryParse("0" + request.Path.Split('/')[^1], out var page)
            ? Prose.Page(Prose.Of(page), $"/calendar/{page + 1}", "/missing") with { Latency = TimeSpan.FromMilliseconds(100) }
            : Reply.NotFound;
        await using var person = await browser.ArriveAtAsync(await ServeAsync());
        await person.SeesAsync("Nothing has been crawled yet");

        await person.TypeAsync("Addresses to crawl", "ftp://127.0.0.1/");
        await person.PressAsync("Crawl");
        await person.SeesAsync("http", within: "[role=alert]");
        await person.TypeAsync("Addresses to crawl", $"{home}/");
        await person.PressAsync("Options");
        await person.TypeAsync("Delay", "0");
        await person.FollowAsync("Crawl");
        await person.SeesAsync("404", within: ".shares");
        await person.SeesAsync("peak", within: ".legend");

        await person.FollowAsync("Pause");
        await person.SeesAsync("paused", within: "h1");
        await person.TypeAsync("Addresses to crawl", $"{home}/extra/900000");
        await person.FollowAsync("Crawl");
        await person.SeesAsync("Added 1 seed.");
        await person.FollowAsync("Exclusions");
        await person.TypeAsync("A regular expression", "/calendar/");
        await person.FollowAsync("Exclude");
        await person.FollowAsync("Overview");
        await person.FollowAsync("Resume");
        await person.SeesAsync("finished", within: "h1");

        Assert.Contains(Web.Requests, request => request.Path == "/extra/900000");
        await person.FollowAsync("404");
        await person.SeesAsync($"{home}/missing");
    }

    [Fact]
    public async Task A_search_leads_to_a_page_with_its_links_versions_and_duplicates()
    {
        var articles = Enumerable.Range(2, 6).Select(number => $"/{number}").ToList();
        Web.Fallback = request => int.TryParse(request.Path[1..], out var page) ? Prose.Page(Prose.Of(page)) : Reply.NotFound;
        Web.Add("a.test/", Reply.Links([.. articles, "/tides", "/tides-print"])).Add("mirror.test/", Reply.Links(articles));
        Web.Add("a.test/tides-print", Prose.Page(Prose.Edited(Tides, edits: 1, from: 3)));
        Reply Table(string text) => Reply.Html($"<title>Tide table</title><main><p>{text}</p></main><a href=/2>on</a>");
        Web.Add("a.test/tides", Table(Tides).With("X-Moon", "full"));
        await CrawlAsync("a.test/", "mirror.test/");
        Web.Add("a.test/tides", Table(Tides.Replace("noon", "dusk")).With("X-Moon", "new"));
        await Recrawler.RunAsync(CrawlOptions.Remembered(Folder), RecrawlMode.All, Cancellation);
        await ServeAsync();
        await IndexedAsync();
        await using var person = await browser.ArriveAtAsync(Address);

        await person.FollowAsync("Search");
        await person.TypeAsync("Words to search for", "dusk");
        await Task.WhenAll(person.Page.WaitForNavigationAsync(), person.Page.Keyboard.PressAsync("Enter"));
        await person.SeesAsync("dusk", within: "mark");
        await person.FollowAsync("Tide table");
        await person.SeesAsync("The harbour tides rise at dusk.");
        foreach (var (tab, words, within) in new[]
        {
            ("Headers", "X-Moon", "dl"), ("Links out", Web.Url("a.test/2"), "td"), ("Links in", Web.Url("a.test/"), "td"),
            ("Why", Web.Url("a.test/"), ".trail"), ("Versions", "noon", "del"), ("Similar", "tides-print", "td"),
        })
        {
            await person.FollowAsync(tab);
            await person.SeesAsync(words, within);
        }

        await person.FollowAsync("Compare");
        await person.SeesAsync("noon", within: ".pair ins");
        await person.FollowAsync("Duplicates");
        await person.FollowAsync("http://");
        await person.SeesAsync("Compare", within: "td");
        await person.FollowAsync("Mirrors");
        await person.SeesAsync("mirror.test", within: "td");
    }

    [Fact]
    public async Task A_click_on_a_bar_narrows_the_sites_and_their_download()
    {
        AddSites(("a.test", "Drupal", "nginx"), ("b.test", "Drupal", "Apache"), ("c.test", "Ghost", "nginx"));
        await using var person = await browser.ArriveAtAsync(await ServeAsync());

        await person.FollowAsync("Sites");
        await person.SeesAsync("3 sites");
        await person.FollowAsync("Drupal 7.1");
        await person.SeesAsync("2 sites");
        await person.FollowAsync("nginx");
        await person.SeesAsync("1 site");

        var link = await person.Page.EvaluateExpressionAsync<string>("document.querySelector('[href*=download]').href");
        var rows = (await SendAsync($"GET {link}")).Body.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.StartsWith("a.test,", Assert.Single(rows[1..]));
        await person.FollowAsync("a.test");
        await person.SeesAsync("generator Drupal");
    }

    [Fact]
    public async Task A_watch_is_previewed_added_and_edited_and_its_alert_is_read_and_deleted()
    {
        var price = "12 francs";
        Web.Fallback = _ => Reply.Html($"<title>Nets</title><p>Fine nets.</p><b class=price>{price}</b>");
        await using var person = await browser.ArriveAtAsync(await ServeAsync());

        await person.FollowAsync("Watches");
        await person.FollowAsync("Add a watch");
        await person.TypeAsync("Address of a page", $"http://127.0.0.1:{Web.Port}/nets");
        await person.TypeAsync("Part of the page", ".price");
        await person.PressAsync("Preview");
        await person.SeesAsync("12 francs", within: ".result");
        await person.FollowAsync("Save");
        await person.SeesAsync("UTC", within: "td");
        price = "9 francs";
        await person.FollowAsync("Edit");
        await person.TypeAsync("Check every", "1s");
        await person.FollowAsync("Save");

        await person.FollowAsync("Inbox");
        await person.SeesAsync("9", within: ".unread ins");
        await person.FollowAsync("Relevance");
        await person.FollowAsync("Mark as read");
        await person.SeesAsync("Nets", within: ".read");
        await person.FollowAsync("Delete");
        await person.SeesAsync("No alerts");
        await person.FollowAsync("Notifications");
        await person.TypeAsync("Address", "ana@example.com");
        await person.FollowAsync("Save");
        Assert.Contains("ana@example.com", (await SendAsync("GET /api/notifications")).Body);
        await person.FollowAsync("Watches");
        await person.FollowAsync("Remove");
        await person.SeesAsync("No watches yet");
    }

    [Fact]
    public async Task A_member_logs_in_registers_an_original_and_sees_the_passages_that_an_upload_copies()
    {
        Array.ForEach(["root", "ana"], name => AddAccount(name));
        await File.WriteAllTextAsync(Scratch["essay.html"], $"<main><p>{Prose.Of(2)}</p><p>{Tides}</p></main>", Cancellation);
        await using var person = await browser.ArriveAtAsync(await ServeAsync());
        await person.TypeAsync("Name", "ana");
        await person.TypeAsync("Password", "a wrong one");
        await person.PressAsync("Log in");
        await person.SeesAsync("The name or the password is wrong.");
        await person.TypeAsync("Password", Password);
        await person.FollowAsync("Log in");

        await person.FollowAsync("Copies");
        await person.FollowAsync("Register an original");
        await person.TypeAsync("Name", "On tides");
        await person.TypeAsync("Paste a text", Tides);
        await person.FollowAsync("Register");
        await person.FollowAsync("Check a document");
        await (await person.Page.QuerySelectorAsync("[type=file]")).UploadFileAsync(Scratch["essay.html"]);
        await person.PressAsync("Check");

        await person.SeesAsync("harbour tides rise", within: ".copy mark");
        await person.SeesAsync("essay.html", within: ".copy h3");
        await person.FollowAsync("ana");
        await person.FollowAsync("Log out");
        await person.SeesAsync("Log in");
    }

    [Fact]
    public async Task A_page_with_script_in_its_title_text_url_and_headers_runs_none_of_it()
    {
        const string Script = "\"'></title></textarea><script>alert(1)</script><img src=x onerror=alert(2) id=planted>";
        var (escaped, path) = (System.Net.WebUtility.HtmlEncode(Script), $"/p?q={Script}");
        Web.Add("a.test/", $"""<a href="{System.Net.WebUtility.HtmlEncode(path)}">on</a><a href="/twin">on</a>""");
        Web.Fallback = _ => Reply.Html($"""
            <title>{escaped}</title><meta name=description content="{escaped}"><link rel=canonical href="javascript:alert(3)">
            <script>alert(4)</script><main><p>planted {escaped} {Tides}</p><a href="javascript:alert(5)">x</a></main>
            """).With("X-Evil", Script).With("Server", Script);
        await CrawlAsync("a.test/");
        AddSites(("evil.test", Script, Script));
        await ServeAsync();
        await IndexedAsync();
        var (url, text) = (Uri.EscapeDataString(Web.Url("a.test" + path)), Uri.EscapeDataString(Script));
        Assert.Equal("fetched", (await SendAsync($"GET /api/page?url={url}")).Json.GetProperty("fate").GetString());
        await SendAsync("POST /api/copies/originals", $"id={text}&text={text}+{Tides}");
        await using var person = await browser.ArriveAtAsync(Address);

        // The policy would stop a script anyway, so it is lifted: the escaping has to hold by itself.
        await person.Page.SetBypassCSPAsync(true);
        foreach (var screen in new[]
        {
            "/pages", "/search?q=planted", $"/search?q={text}", $"/page?url={url}", $"/page/headers?url={url}",
            $"/page/why?url={url}", $"/page/similar?url={url}", $"/compare?a={url}&b={Web.Url("a.test/twin")}", "/sites",
            "/sites/profile?name=evil.test", "/copies/originals", $"/page/source?url={url}",
        })
        {
            await person.OpenAsync(screen);
            Assert.Contains("alert(1)", await person.TextAsync());
            Assert.Equal(0, await person.CountAsync("#planted, body script, [href^=javascript]"));
        }

        await person.OpenAsync($"/watches/new?url={url}");
        await person.PressAsync("Preview");
        await person.SeesAsync("alert(1)", within: ".result");
        Assert.Equal(0, await person.CountAsync("#planted"));
        await person.OpenAsync("/copies");
        await person.TypeAsync("Paste a text", Script + Tides);
        await person.PressAsync("Check");
        await person.SeesAsync("alert(1)", within: ".copy");
        Assert.Equal(0, await person.CountAsync("#planted"));
    }
}
