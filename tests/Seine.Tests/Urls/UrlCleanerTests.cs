using Seine.Urls;

namespace Seine.Tests.Urls;

public sealed class UrlCleanerTests
{
    private const string Site = "https://a.test";

    [Theory]
    [InlineData("/p?utm_source=x&id=3&UTM_Medium=y&b=%7e", "/p?id=3&b=%7e")]
    [InlineData("/p?z=1&a=2&fbclid=x", "/p?z=1&a=2")]
    [InlineData("/p?gclid=1", "/p")]
    [InlineData("/p?PHPSESSID=1&", "/p")]
    [InlineData("/p?ASPSESSIONIDQQ=1&q", "/p?q")]
    [InlineData("/p?sid=3f2a9c0d1b7e4a55&t=1", "/p?t=1")]
    [InlineData("/p?session=123e4567-e89b-12d3-a456-42661417400a", "/p")]
    [InlineData("/p;jsessionid=AB12.node1?x=1", "/p?x=1")]
    [InlineData("//p;v=2;JSESSIONID=AB/q", "//p;v=2/q")]
    [InlineData("/a/b/..;jsessionid=1", "/a/")]
    public void Tracking_and_session_parameters_go(string target, string expected) =>
        Assert.Equal(Site + expected, new UrlCleaner([], []).Clean(WebUrl.Parse(Site + target)).Href);

    [Theory]
    [InlineData("/p?id=3&page=2&ref=main&source=rss&s=word&q=utm_source&lang=de")]
    [InlineData("/p?sid=1234567890123456&session_id=42&session=2024-opening-keynote")]
    [InlineData("/index.php?PHPSESSID=1;topic=7")]
    [InlineData("/p;v=2?")]
    public void Parameters_that_can_select_content_stay(string target)
    {
        var url = WebUrl.Parse(Site + target);

        Assert.Same(url, new UrlCleaner([], []).Clean(url));
    }

    [Fact]
    public void The_user_can_drop_more_and_keep_some()
    {
        var cleaner = new UrlCleaner(["sort", "view_*"], ["utm_id"]);

        Assert.Equal("?utm_id=2&a", cleaner.Clean(WebUrl.Parse($"{Site}/?sort=1&utm_id=2&view_as=3&utm_term=4&a")).Query);
    }
}
