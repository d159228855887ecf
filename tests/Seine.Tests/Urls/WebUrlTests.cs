using Seine.Urls;

namespace Seine.Tests.Urls;

public sealed class WebUrlTests
{
    private static readonly WebUrl Page = WebUrl.Parse("http://a.test/a/b/page?old");

    [Theory]
    [InlineData("/9123/", "http://a.test/9123/")]
    [InlineData("index2.php", "http://a.test/a/b/index2.php")]
    [InlineData(@"..\c\d.htm", "http://a.test/a/c/d.htm")]
    [InlineData(@"\\b.test\p", "http://b.test/p")]
    [InlineData("?a=1&p=2", "http://a.test/a/b/page?a=1&p=2")]
    [InlineData("#top", "http://a.test/a/b/page?old")]
    [InlineData("//-ü-.test:80", "http://xn-----xka.test/")]
    public void A_link_or_a_location_resolves_as_in_a_browser(string link, string expected) =>
        Assert.Equal(expected, WebUrl.Read(link, Page).Url?.Href);

    [Fact]
    public void An_unusable_link_says_why()
    {
        var longest = "/" + new string('x', WebUrl.MaxLength - Page.Origin.Length - 1);

        Assert.Equal(UrlFault.OtherScheme, WebUrl.Read("e:/web/404.htm", Page).Fault);
        Assert.Equal(UrlFault.OtherScheme, WebUrl.Read("data:," + longest + longest, Page).Fault);
        Assert.Equal(UrlFault.Malformed, WebUrl.Read("http://[", Page).Fault);
        Assert.Equal(UrlFault.None, WebUrl.Read(longest + "#" + longest, Page).Fault);
        Assert.Equal(UrlFault.TooLong, WebUrl.Read(longest + "x", Page).Fault);
    }

    [Fact]
    public void Credentials_stay_out_of_the_href_and_follow_only_relative_links()
    {
        var url = WebUrl.Parse("https://me:p@ss@a.test:8443/x?y");

        Assert.Equal(("https://a.test:8443/x?y", "me", "p%40ss"), (url.Href, url.UserName, url.Password));
        Assert.Equal("me", WebUrl.Read("z", url).Url!.UserName);
        Assert.Equal("", WebUrl.Read("//a.test:8443/z", url).Url!.UserName);
    }

    [Fact]
    public void A_uri_keeps_the_path_and_query_as_they_are() =>
        Assert.Equal("/%7e%41|%zz?%2f", WebUrl.Parse("http://a.test/%7e%41|%zz?%2f").ToUri().PathAndQuery);

    [Fact]
    public void Any_text_gives_a_fault_or_a_url_that_reads_back_as_itself()
    {
        string[] pieces =
        [
            "http:", "https://", "//", "/", "\\", ".", "..", "%2e", "%", "%41", "%C3", "?", "#", "@", ":", "::", "[", "]", " ",
            "\t",
            "\0", "a", "B", "0", "0x", "255", "80", "-", "_", "xn--", "ü", "ß", "\u3002", "\u00AD", "\u200D", "ي", "\uD800", "😀",
            ";jsessionid=1", "&utm_a=", "\uFF0F", "\uFE4D",
        ];
        var random = new Random(1);
        var cleaner = new UrlCleaner([], []);
        var parsed = 0;
        for (var round = 0; round < 50_000; round++)
        {
            var text = (round % 2 == 0 ? "//" : "") + string.Concat(random.GetItems(pieces, random.Next(10)));
            _ = SeedUrl.TryRead(text, out _);
            if (WebUrl.TryParse(text, Page, out var url))
            {
                parsed++;
                var restored = WebUrl.FromHref(url.Href);
                Assert.Equal(url, WebUrl.Parse(url.Href));
                Assert.Equal(
                    (url.Host, url.Port, url.Path, url.Query), (restored.Host, restored.Port, restored.Path, restored.Query));
                Assert.Equal(url.Origin, WebUrl.Parse(cleaner.Clean(url).Href).Origin);
                Assert.EndsWith(
                    PublicSuffixList.Default.RegistrableDomain(url.Host) ?? "", url.Host.TrimEnd('.'), StringComparison.Ordinal);
            }
        }

        Assert.InRange(parsed, 20_000, 45_000);
    }
}
