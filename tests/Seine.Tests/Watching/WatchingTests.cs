using Seine.Alerts;
using Seine.Diffs;
using Seine.Watching;

namespace Seine.Tests.Watching;

public sealed class WatchingTests : WatchTest
{
    [Fact]
    public async Task The_first_look_is_silent_and_every_later_edit_is_told_with_its_words()
    {
        Web.Add("a.test/", Article("It is red."), Article("It is red."), Article("It is blue."), Article("It is red."), Article(
            "It is blue."));
        Add(On("a.test/"));

        await CheckAsync(5);

        Assert.Equal(
            ["It is [-red-]{+blue+}.", "It is [-blue-]{+red+}.", "It is [-red-]{+blue+}."],
            Inbox().Select(alert => alert.Diff.Marked()));
    }

    [Fact]
    public async Task Relevance_is_the_share_of_the_weight_that_is_found()
    {
        Web.Add("a.test/", Article("Nothing yet. The ferry runs."), Article("Dredging the Harbours begins. The ferry runs."));
        Keyword[] keywords = [new("harbour", 6), new("ferry runs", 2), new("tunnel", 2)];
        Add(
            On("a.test/") with { Keywords = keywords, Threshold = 50 },
            On("a.test/", "bo") with { Keywords = keywords, Threshold = 80 },
            On("a.test/", "cy") with { Keywords = [new("tunnel")] });

        await CheckAsync(2);

        var alert = Assert.Single(Inbox());
        Assert.Equal((70, "Dredging the Harbours begins. … The ferry runs."), (alert.Relevance, alert.Summary));
        Assert.Empty(Told("bo").Concat(Told("cy")));
    }

    [Fact]
    public async Task Overlapping_watches_share_one_fetch_a_period_and_urgent_ones_go_first()
    {
        Web.Fallback = request => Article(request.Path);
        Add([.. Enumerable.Range(0, 30).Select(i => On($"a.test/{i % 3}", $"o{i}") with { Urgency = (Urgency)(i % 3) })]);

        await CheckAsync(2, WatchMode.Once);
        Assert.Equal(["a.test/2", "a.test/1", "a.test/0"], Requested);
        Clock.Jump(TimeSpan.FromMinutes(59));
        await CheckAsync(2, WatchMode.Once);

        Assert.Equal(6, Requested.Length);
    }

    [Fact]
    public async Task A_selector_and_ignored_text_narrow_what_counts_and_a_selector_that_breaks_says_so_once()
    {
        static Reply Shop(string price, string rest) =>
            Reply.Html($"<p>{rest}<p class=p>Seen by {rest}<p class=p>{price} at {rest.Length}");
        Web.Add("a.test/", Shop("10", "a"), Shop("10", "bb"), Shop("12", "ccc"), Reply.Html("<p>Redesigned"));
        var watch = Add(On("a.test/") with { Selector = ".p", Ignore = ["seen by", @"/ at \d+/"] })[0];

        await CheckAsync(5);

        Assert.Equal(["Updated /", "Broken /"], Told());
        Assert.Equal("[-10-]{+12+}", Inbox()[0].Diff.Marked());
        using var list = WatchList.Open(Folder);
        Assert.Contains("matches nothing", list.Find(watch.Id)?.Trouble);
    }

    [Fact]
    public async Task A_site_that_stays_down_is_told_once_and_a_passing_fault_never()
    {
        var (up, down) = (Article("Text"), new Reply(503));
        Web.Add("a.test/", up, down, Reply.Html(""), up, down, down, down, down, up);
        Add(On("a.test/"));

        await CheckAsync(6);
        Assert.Empty(Told());
        await CheckAsync(3);

        Assert.Equal(["Broken /"], Told());
    }

    [Fact]
    public async Task A_host_that_is_set_aside_breaks_the_watches_that_never_get_their_turn()
    {
        Web.Add("a.test/robots.txt", Reply.Text("User-agent: *\nCrawl-delay: 86400"));
        Add(On("a.test/1"), On("a.test/2"));

        await CheckAsync(4);

        Assert.Equal(["Broken /1", "Broken /2"], Told());
    }

    [Fact]
    public async Task Depth_finds_new_and_gone_pages_on_the_host_and_one_story_is_told_once()
    {
        Serve("a.test/", Article("Index", "/old"));
        Serve("a.test/old", Article(Prose("old"), "/deep"));
        Add(On("a.test/") with { Depth = 1 }, On("a.test/") with { Depth = 1, Keywords = [new("storyaa")] });
        await CheckAsync(2);
        Serve("a.test/", Article("Index", "/story", "/copy", Web.Url("b.test/away")));
        Web.Add("a.test/old", Reply.NotFound).Add("a.test/story", Article(Prose("story")))
            .Add("a.test/copy", Article(Prose("story") + " Agency"));

        await CheckAsync(2);

        Assert.Equal(["Gone /old", "New /story"], Told().Order());
        Assert.DoesNotContain(Requested, page => page is "a.test/deep" or "b.test/away");
    }

    [Fact]
    public async Task The_same_edit_is_told_once_for_mirrors_and_twice_for_different_pages()
    {
        var stock = "In stock";
        Web.Fallback = request => Reply.Html($"<main><p>{Prose(request.Path[1..])}<p><b>{stock}</b></main>");
        string[] pages = ["a.test/kettle", "b.test/kettle", "a.test/toaster"];
        Add([.. pages.Select(page => On(page) with { Selector = "b" })]);
        await CheckAsync();
        stock = "Sold out";

        await CheckAsync();

        Assert.Equal(["Updated /kettle", "Updated /toaster"], Told().Order());
    }

    [Fact]
    public async Task A_feed_is_watched_by_its_entries_even_where_their_pages_cannot_be_read()
    {
        string Item(string page) => $"<item><title>On {page}</title><link>{Web.Url(page)}</link></item>";
        Reply Feed(params string[] pages) => Reply.Text(
            $"<rss><channel><link>/home</link>{string.Concat(pages.Select(Item))}</channel></rss>",
            "application/rss+xml");
        Web.Add("a.test/feed", Feed("a.test/1"), Feed("b.test/2", "b.test/3", "a.test/1"));
        Web.Add("a.test/1", Article("First")).Add("b.test/2", Article("Second"));
        Add(On("a.test/feed"));

        await CheckAsync(3);

        Assert.Equal(["On b.test/3", "Second"], Inbox().Select(alert => alert.Summary).Order());
        Assert.DoesNotContain("a.test/home", Requested);
    }

    [Fact]
    public async Task A_redirect_is_followed_and_starts_no_crawl()
    {
        Web.Add("a.test/", Reply.Redirect(Web.Url("b.test/"), 301))
            .Add("b.test/", Article("Old", "/more"), Article("New", "/more"));
        Add(On("a.test/"));

        await CheckAsync(2);

        Assert.Equal(["Updated /"], Told());
        Assert.DoesNotContain("b.test/more", Requested);
    }

    [Fact]
    public async Task A_change_that_a_recrawl_saw_first_is_still_told()
    {
        Serve("a.test/", Article("Old"));
        await CrawlAsync(Site);
        Add(On("a.test/"));
        await CheckAsync(2);
        Serve("a.test/", Article("New"));
        await RecrawlAsync();

        await CheckAsync(2);

        Assert.Equal(["Updated /"], Told());
        Assert.NotNull(Web.Requests[^1].Header("If-None-Match"));
    }

    [Fact]
    public async Task Pages_that_no_watch_reaches_expire_unless_the_crawl_has_adopted_them()
    {
        Web.Add("a.test/", Article(Prose("same"), "/next")).Add("b.test/", Article(Prose("same")));
        var watches = Add(On("a.test/"), On("b.test/"));
        await CheckAsync();
        await CrawlAsync(Site);
        using var list = WatchList.Open(Folder);
        Assert.All(watches, watch => Assert.True(!list.Remove(watch.Id, "bo") && list.Remove(watch.Id, "ana")));

        await CheckAsync();

        Assert.Equal(
            [Web.Url("a.test/"), Web.Url("a.test/next")], Read(crawl => crawl.Pages().Select(page => page.Url).ToArray()));
        Assert.Null(PageAt("a.test/").DuplicateOf);
        Assert.True(Seine.Pruning.Pruner.Prune(Folder, cancellation: Cancellation).Visits > 0);
        AssertSound();
    }

    [Fact]
    public async Task The_service_picks_up_a_watch_that_is_added_while_it_runs()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        Web.Add("a.test/", Article("Old"), Article("New"));
        Add();
        var service = Watcher.RunAsync(Site with { Seeds = [] }, WatchMode.Continuous, stop.Token);
        await Task.Delay(500, Cancellation);

        Add(On("a.test/") with { Period = TimeSpan.FromSeconds(1) });
        for (var waited = 0; Told() is [] && !service.IsCompleted && waited < 1_200; waited++)
        {
            await Task.Delay(100, Cancellation);
        }

        await stop.CancelAsync();
        Assert.Equal(1, (await service).Alerts);
    }

    [Fact]
    public async Task A_members_watch_reaches_no_private_address_even_beside_an_administrators()
    {
        Web.Fallback = _ => Article($"Secret {Web.RequestCount}");
        var member = On("b.test/", "bo") with { MayReachPrivate = false, Keywords = [new("secret")] };
        Add(On("a.test/"), member, member with { Url = Web.Url("a.test/") });

        await CheckAsync(2);

        Assert.Equal(["Broken /", "Broken /"], Told("bo"));
        Assert.Equal(["Updated /"], Told());
        Assert.Contains("private", (await Watcher.PreviewAsync(member, Site, Cancellation)).Problem);
        Assert.All(Web.Requests, request => Assert.Equal("a.test", request.Host));
        Assert.Throws<InputException>(() => Add(member with { Url = Web.Url("127.0.0.1/") }));
    }

    [Fact]
    public async Task A_preview_shows_what_a_selector_picks()
    {
        Web.Add("a.test/", Reply.Redirect("/shop")).Add("a.test/shop", "<p>Shop<li>1<li>2");

        Assert.Equal("1\n2", (await Watcher.PreviewAsync(On("a.test/") with { Selector = "li" }, Site, Cancellation)).Text);
        Assert.NotNull((await Watcher.PreviewAsync(On("a.test/") with { Selector = "b" }, Site, Cancellation)).Problem);
        Assert.False(Directory.Exists(Folder));
    }

    [Fact]
    public void Watches_survive_export_and_import()
    {
        var text = WatchFile.Write(Add(new Watch("Åsa \"A\"", "example.com/a"), On("a.test/") with
        {
            Keywords = [new("a=2"), new("10:30"), new("two words", 3)],
            Ignore = [@"/\d+/"],
            Selector = "a[href='x']",
            Depth = 2,
            Period = TimeSpan.FromMinutes(90),
            Urgency = Urgency.High,
        }));
        File.WriteAllText(Scratch["w.toml"], text);

        var read = WatchFile.Read(Scratch["w.toml"], "nobody", mayReachPrivate: true);

        Assert.Equal(text, WatchFile.Write(read));
        Assert.Equal([new("a=2"), new("10:30"), new("two words", 3)], read[1].Keywords);
        Assert.Equal([(1, false), (2, true)], Add([.. read]).Select(watch => ((int)watch.Id, watch.MayReachPrivate)));
    }

    [Theory]
    [InlineData("url = 'a.test'", "outside any watch")]
    [InlineData("[[watch]]\nperiod = '1h'", "no url")]
    [InlineData("[[watch]]\nurl = 'a.test'\nperod = '1h'", "Did you mean period")]
    [InlineData("[[watch]]\nurl = 'a.test'\nselector = 'p['", "not a CSS selector")]
    [InlineData("[[watch]]\nurl = 'a.test'\n[[watch]]\nurl = 'b.test'\nperiod = 60", "watch 2: period")]
    public void A_bad_file_is_refused_with_the_cause(string toml, string cause)
    {
        File.WriteAllText(Scratch["w.toml"], toml);

        Assert.Contains(cause, Assert.Throws<InputException>(() => WatchFile.Read(Scratch["w.toml"], "ana")).Message);
    }
}
