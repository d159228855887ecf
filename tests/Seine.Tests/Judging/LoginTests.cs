using Seine.Crawling;

namespace Seine.Tests.Judging;

public sealed class LoginTests : SiteTest
{
    private const string Form = "<h1>Ingia</h1><form><input name=jina><input type=password name=siri></form>";

    private CrawlOptions LoggedIn => From("a.test/") with { Credentials = new() { Cookies = ["session=1"] } };

    [Theory]
    [InlineData("/ingia")]
    [InlineData("/accounts/login/?next=/")]
    [InlineData(null)]
    public async Task A_site_behind_a_login_says_so_and_is_fetched_once_there_is_a_session(string? form)
    {
        Serve(2, request => request.Header("Cookie") is not null ? null
            : form is null || request.Path != "/" ? Reply.Html(Form) : Reply.Redirect(form));

        var warning = Assert.Single((await CrawlAsync(From("a.test/"))).Warnings);

        Assert.Equal(("login", "login"), (warning.Code, PageAt("a.test/").Problem));
        Assert.Contains("--cookie", warning.Advice, StringComparison.Ordinal);
        Assert.Empty(UniqueUrls());
        Assert.Empty((await CrawlAsync(LoggedIn)).Warnings);
        Assert.Equal(3, UniqueUrls().Length);
    }

    [Fact]
    public async Task A_session_that_expires_leaves_every_lost_page_marked()
    {
        Web.Add("a.test/docs/", Article(0, "1", "2", "3")).Add("a.test/ingia", Form);
        Web.Fallback = request => request.Path == "/robots.txt" ? Reply.NotFound : Reply.Redirect("/ingia");

        Assert.Equal([("login", 3)], WarningsOf(await CrawlAsync(From("a.test/docs/"))));
    }

    [Theory]
    [InlineData("/accounts/logout/", "")]
    [InlineData("/index.php?title=Special:UserLogout", "")]
    [InlineData("/u.php?a=7", "Log out (ana)")]
    [InlineData("/u.php?a=7", "Выйти")]
    [InlineData("/admin/book/12/delete/", "")]
    [InlineData("/post.php?post=3&action=trash", "")]
    [InlineData("/do.php?n=3&_wpnonce=ab12", "")]
    [InlineData("/item/9' data-method='delete", "")]
    [InlineData("/item/9?x=1", "Supprimer")]
    public async Task A_crawl_with_credentials_follows_no_link_that_ends_its_session_or_deletes(string link, string label)
    {
        Web.Add("a.test/", $"<a href='{link}'>{label}</a><a href=/how-to-delete-files>How to delete files</a><a href=/1>Next</a>")
            .Add("a.test/1", $"<a href='{link}'><img src=icon.png></a>");

        await CrawlAsync(LoggedIn);
        await CrawlAsync(LoggedIn with { Depth = 9 });

        AssertRequested("a.test/", "a.test/how-to-delete-files", "a.test/1");
        Assert.Equal("unsafe_link", FateOf($"a.test{link.Split('\'')[0]}"));
    }
}
