namespace Seine.Tests.Crawling;

public sealed class LinkTests : CrawlTest
{
    [Theory]
    [InlineData("<base href='/f/'><a href=x>x</a>", "/f/x")]
    [InlineData("<a href='/9123/'>x</a>", "/9123/")]
    [InlineData("<a href='?a=1&amp;p=2'>x</a>", "/a/b/?a=1&p=2")]
    [InlineData("<!-- <a href=/no> --><script>'<a href=/no>'</script><a href=/yes#top>x</a>", "/yes")]
    [InlineData("<?xml version='1.0'?><html><a href='/yes'>x</a></html>", "/yes")]
    [InlineData("<meta http-equiv=refresh content='0; url=/yes'>", "/yes")]
    [InlineData("<frameset><frame src=/yes></frameset>", "/yes")]
    [InlineData("<a href='/yes?utm_source=x&id=1'>x</a><a href='/yes;jsessionid=A1?id=1'>x</a>", "/yes?id=1")]
    [InlineData("<a href=/no rel=nofollow>x</a><a href=mailto:x@a.test>x</a><a href=/yes>x</a>", "/yes")]
    public async Task A_page_leads_where_it_would_in_a_browser(string html, string path)
    {
        Web.Add("a.test/a/b/", html);
        await CrawlAsync(From("a.test/a/b/") with { Scope = Scoping.CrawlScope.Host });
        AssertRequested("a.test/a/b/", $"a.test{path}");
    }

    [Fact]
    public async Task Nofollow_is_obeyed_until_a_plain_link_leads_there_and_noindex_is_flagged()
    {
        Web.Add("a.test/", Reply.Links("/meta", "/header", "/plain"))
            .Add("a.test/meta", "<meta name=robots content='nofollow, noindex'><a href=/1>x</a><a href=/3>x</a>")
            .Add("a.test/header", Reply.Links("/2").With("X-Robots-Tag", "nofollow"))
            .Add("a.test/plain", Reply.Links("/3"));

        await CrawlAsync(From("a.test/"));

        Assert.Equal(["nofollow", "nofollow", "fetched"], [FateOf("a.test/1"), FateOf("a.test/2"), FateOf("a.test/3")]);
        Assert.True(PageAt("a.test/meta").NoIndex);
    }

    [Fact]
    public async Task Nofollow_still_stands_when_a_later_run_goes_deeper()
    {
        Web.Add("a.test/", "<a href=/a>x</a><a href=/b>x</a><a href=/later rel=nofollow>x</a>")
            .Add("a.test/a", "<a href=/never rel=nofollow>x</a><a href=/later>x</a>");

        await CrawlAsync(From("a.test/") with { Depth = 1 });
        await CrawlAsync(From("a.test/") with { Depth = 2 });

        AssertRequested("a.test/", "a.test/a", "a.test/b", "a.test/later");
    }

    [Theory]
    [InlineData("index2.php", "a.test/x/index2.php")]
    [InlineData(@"\x\y\z", "a.test/x/y/z")]
    public async Task A_location_is_resolved_as_a_browser_would(string location, string target)
    {
        Web.Add("a.test/x/", Reply.Redirect(location));
        await CrawlAsync(From("a.test/x/"));
        AssertRequested("a.test/x/", target);
        Assert.Equal(Web.Url(target), PageAt("a.test/x/").RedirectTo);
    }

    [Fact]
    public async Task A_location_that_is_no_web_url_is_recorded_as_unusable()
    {
        Web.Add("a.test/", Reply.Redirect("e:/web/404.htm"));
        await CrawlAsync(From("a.test/"));
        Assert.Equal((302, "unusable_redirect"), (PageAt("a.test/").Status, PageAt("a.test/").Error?.Code));
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/consent")]
    public async Task A_redirect_that_sets_a_cookie_and_leads_back_is_fetched_again_with_it(string byWayOf)
    {
        Web.Add("a.test/consent", Reply.Redirect("/").With("Set-Cookie", "seen=1"))
            .Add("a.test/", request => request.Header("Cookie") == "seen=1" ? Reply.Html("<p>Inside")
                : byWayOf == "/" ? Reply.Redirect("/").With("Set-Cookie", "seen=1") : Reply.Redirect(byWayOf));

        await CrawlAsync(From("a.test/"));

        Assert.Equal("Inside", PageAt("a.test/").Text);
    }

    [Fact]
    public async Task True_loops_and_endless_chains_of_redirects_end()
    {
        var serial = 0;
        Web.Add("a.test/", Reply.Links("/self", "/ping", "/r"))
            .Add("a.test/self", _ => Reply.Redirect("/self").With("Set-Cookie", $"n={serial++}"))
            .Add("a.test/ping", _ => Reply.Redirect("/pong").With("Set-Cookie", $"n={serial++}"))
            .Add("a.test/pong", Reply.Redirect("/ping"))
            .Add("a.test/robots.txt", Reply.NotFound);
        Web.Fallback = request => Reply.Redirect(request.Path + "r");

        var status = await CrawlAsync(From("a.test/"));

        Assert.Equal(1, status.Skipped["too_many_redirects"]);
        Assert.InRange(Requested.Length, 25, 40);
    }

    [Fact]
    public async Task A_redirect_to_another_host_is_checked_against_that_hosts_robots()
    {
        Web.Add("a.test/", Reply.Links("/out")).Add("a.test/out", Reply.Redirect(Web.Url("b.test/secret")))
            .Add("b.test/robots.txt", Reply.Text("User-agent: *\nDisallow: /secret"));
        await CrawlAsync(From("a.test/") with { Scope = Scoping.CrawlScope.All });
        Assert.Equal("robots", FateOf("b.test/secret"));
        AssertRequested("a.test/", "a.test/out");
    }

    [Fact]
    public async Task A_bare_domain_falls_back_to_http()
    {
        using var plain = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        plain.Start();
        _ = Task.Run(
            async () =>
            {
                while (true)
                {
                    using var client = await plain.AcceptTcpClientAsync(Cancellation);
                    _ = await client.GetStream().ReadAsync(new byte[4_096], Cancellation);
                    await client.GetStream().WriteAsync(
                        "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 2\r\n\r\nhi"u8.ToArray(), Cancellation);
                }
            },
            Cancellation);

        var status = await CrawlAsync(From() with { Seeds = [$"{plain.LocalEndpoint}"] });

        Assert.Equal(0, status.Errors);
        Assert.Equal([$"http://{plain.LocalEndpoint}/"], Read(crawl => crawl.Pages().Select(page => page.Url).ToList()));
    }
}
