using Seine.Merging;
using Seine.Profiles;

namespace Seine.Tests.Survey;

public sealed class SurveyTests : SurveyTest
{
    [Fact]
    public async Task Only_front_pages_are_fetched_and_only_once()
    {
        Web.Add("a.test/", Made("Drupal 7", $"<a href=/about>x</a><a href={Web.Url("c.test")}>x</a>")
            .With("Server", "Microsoft-IIS/8.5"));
        Web.Add("b.test/robots.txt", Reply.Text("User-agent: *\nDisallow: /"));
        var options = From() with { SeedFiles = [Write("top.csv", $"7,{Web.Url("a.test/deep/page")}\n9,{Web.Url("b.test")}\n")] };

        await SurveyAsync(options);
        await SurveyAsync(options);

        AssertRequested("a.test/");
        var site = SiteAt("a.test");
        Assert.Equal(("Drupal", "7", "IIS", "127.0.0.1"), (site.Cms?.Name, site.Cms?.Version, site.Server, site.Ip));
        Assert.Equal(("test", "a.test", 7L), (site.Suffix, site.Domain, site.Rank));
        Assert.Equal(["generator Drupal 7"], site.Cms!.Evidence);
        Assert.Equal(("robots", 9L), (SiteAt("b.test").Outcome, SiteAt("b.test").Rank));
    }

    [Fact]
    public async Task A_site_that_fails_is_tried_under_www_and_redirects_are_followed()
    {
        Web.Add("a.test/robots.txt", Reply.Reset).Add("www.a.test/", Made("Ghost 5.0"));
        Web.Add("b.test/", Reply.Redirect("/en/")).Add("b.test/en/", "<meta http-equiv=refresh content='0; url=home'>");
        Web.Add("b.test/en/home", Made("Joomla!"));
        Web.Add("c.test/", Reply.Redirect(Web.Url("d.test"), 301)).Add("d.test/", Made("Plone"));
        Web.Add("e.test/", Reply.NotFound with { Status = 403 }).Add("f.test/", Reply.Redirect("/x"))
            .Add("f.test/x", Reply.Redirect("/"));

        await SurveyAsync(From("a.test", "b.test", "c.test", "e.test", "f.test"));

        Assert.Equal((Web.Url("www.a.test"), "Ghost"), (SiteAt("a.test").Url, SiteAt("a.test").Cms?.Name));
        Assert.Equal((Web.Url("b.test/en/home"), "Joomla"), (SiteAt("b.test").Url, SiteAt("b.test").Cms?.Name));
        Assert.Equal(Web.Url("d.test"), SiteAt("c.test").Url);
        Assert.Equal("a.test b.test d.test", Names(new() { Outcome = "ok" }));
        Assert.Equal("c.test f.test", Names(new() { Outcome = "redirect" }));
        Assert.DoesNotContain("www.e.test/", Requested);
    }

    [Fact]
    public async Task Discovery_counts_inlinks_and_caps_wildcard_subdomains()
    {
        var next = 0;
        Web.Fallback = request => request.Path == "/" && request.Host.EndsWith("spam.test", StringComparison.Ordinal)
            ? Reply.Links(Enumerable.Range(0, 3).Select(_ => Web.Url($"h{Interlocked.Increment(ref next)}.spam.test")))
            : Reply.NotFound;
        Web.Add("a.test/", Reply.Links(Web.Url("b.test/x"), Web.Url("c.test/y"), Web.Url("www.c.test"), Web.Url("spam.test")));
        Web.Add("b.test/", Reply.Links(Web.Url("c.test"))).Add("c.test/", $"<a rel=nofollow href={Web.Url("d.test")}>x</a>");

        await SurveyAsync(From("a.test"), new() { Discover = true, MaxSubdomains = 4 });
        await SurveyAsync(From(), new() { Discover = true, MaxSubdomains = 4, MaxAge = TimeSpan.Zero });

        Assert.Equal("c.test b.test spam.test", Names(new() { MinInlinks = 1 }, SiteOrder.Inlinks));
        Assert.Equal(2, SiteAt("c.test").Inlinks);
        Assert.Equal((5L, 8L), Read(crawl => (crawl.CountSites(new() { Domain = "spam.test" }).Total, crawl.CountSites().Total)));
        Assert.All(Requested, page => Assert.EndsWith(".test/", page));
    }

    [Fact]
    public async Task An_old_site_is_surveyed_again_and_its_changes_are_recorded_across_an_outage()
    {
        Web.Add("a.test/", Reply.Redirect("/home"));
        Web.Add(
            "a.test/home", Made("Drupal 7").With("Server", "nginx/1.18.0"), Reply.NotFound with { Status = 503 },
            Made("Ghost 5.0").With("Server", "nginx/1.22.1"));
        var always = new SiteOptions { MaxAge = TimeSpan.Zero };

        await SurveyAsync(From("a.test"));
        await SurveyAsync(From(), always);
        Assert.Equal(("http_error", "Drupal"), (SiteAt("a.test").Outcome, SiteAt("a.test").Cms?.Name));
        await SurveyAsync(From(), always);

        Assert.Equal(
            ["Drupal removed 7>", "Ghost added >5.0", "Node.js added >", "PHP removed >", "nginx version 1.18.0>1.22.1"],
            Read(crawl =>
                crawl.TechnologyChanges().Select(c => $"{c.Technology} {c.Change} {c.OldVersion}>{c.NewVersion}").ToList()));
    }

    [Fact]
    public async Task Probes_ask_only_a_known_system_obey_robots_and_notice_an_upgrade()
    {
        var drupal = Made("Drupal 7", "<script src=/cms/misc/drupal.js></script>");
        Web.Add("a.test/", drupal)
            .Add("a.test/cms/CHANGELOG.txt", Reply.Text("\nDrupal 7.59, 2018"), Reply.Text("Drupal 7.98, 2023"));
        Web.Add("b.test/", drupal).Add("b.test/robots.txt", Reply.Text("User-agent: *\nDisallow: /cms/"));
        Web.Add("c.test/", Made("WordPress 6.4")).Add("d.test/", "<p>Plain");

        await SurveyAsync(From("a.test", "b.test", "c.test", "d.test"), new() { Probe = true });
        AssertRequested("a.test/", "b.test/", "c.test/", "d.test/", "a.test/cms/CHANGELOG.txt", "a.test/cms/core/CHANGELOG.txt");
        Assert.Equal("7.59", SiteAt("a.test").Cms?.Version);
        await SurveyAsync(From(), new() { Probe = true, MaxAge = TimeSpan.Zero });

        var change = Assert.Single(Read(crawl => crawl.TechnologyChanges().ToList()));
        Assert.Equal(("7.59", "7.98"), (change.OldVersion, change.NewVersion));
    }

    [Fact]
    public async Task An_ordinary_crawl_profiles_each_host_from_its_front_page_if_it_gets_there()
    {
        Web.Add("a.test/shop", Made("PrestaShop", "<a href=/>x</a>")).Add("a.test/", Made("TYPO3 CMS", "<a href=/blog>x</a>"));
        Web.Add("a.test/blog", Made("Ghost"));

        await CrawlAsync(From("a.test/shop") with { Scope = Scoping.CrawlScope.Host });

        Assert.Equal("TYPO3", SiteAt("a.test").Cms?.Name);
        Assert.Empty(Read(crawl => crawl.TechnologyChanges().ToList()));
    }

    [Fact]
    public async Task A_merge_adds_up_inlinks_and_prefers_a_profile_to_a_failure()
    {
        Web.Add("a.test/", Reply.Links(Web.Url("c.test"))).Add("b.test/", Reply.Links(Web.Url("c.test")));
        Web.Add("c.test/", Made("Plone"), Reply.NotFound with { Status = 403 });
        await SurveyAsync(From("a.test") with { Folder = Scratch["one"] }, new() { Discover = true });
        await SurveyAsync(From("b.test") with { Folder = Scratch["two"] }, new() { Discover = true });

        Merger.Merge([Scratch["one"], Scratch["two"]], Folder, cancellation: Cancellation);

        Assert.Equal(("Plone", 2L), (SiteAt("c.test").Cms?.Name, SiteAt("c.test").Inlinks));
    }
}
