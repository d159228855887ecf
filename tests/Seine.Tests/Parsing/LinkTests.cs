using Seine.Charsets;
using Seine.Parsing;

namespace Seine.Tests.Parsing;

public sealed class LinkTests
{
    [Theory]
    [InlineData("<base href='/f/'><a href=x>", "/f/x")]
    [InlineData("<a href=x></a><base target=_top><base href='../f/'><base href='/g/'>", "/a/f/x")]
    [InlineData("<base href='http://['><a href=x>", "/a/b/x")]
    [InlineData("<base href='/f/'><a href='#top'>", "/f/")]
    [InlineData("<a href=/9123/>", "/9123/")]
    [InlineData("<a href='?a=1&amp;p=2'><a href='?a=1&copy=2&#38;reg;'>", "/a/b/?a=1&p=2 /a/b/?a=1&copy=2&reg;")]
    [InlineData("<A\nHREF = ' x&#35;y ' href=z><a href=x#1><a href='#2'><a href=''><a name=n>", "/a/b/x")]
    [InlineData("<?xml version='1.0'?><html><script src='s'/><title/><a href='x'/></html>", "/a/b/x")]
    [InlineData("<map><area href=x></map><svg><title/><a xlink:href=y /></svg>", "/a/b/x /a/b/y")]
    [InlineData("<frameset><frame src=x><noframes><a href=y></noframes></frameset><iframe src=z>", "/a/b/x /a/b/y /a/b/z")]
    [InlineData("<noscript><a href=x></noscript><link rel=next href=y><link rel=stylesheet href=z>", "/a/b/x /a/b/y")]
    [InlineData("<a href='JavaScript:go()'><a href='data:,x'><iframe src=about:blank></iframe><img src=i>", "")]
    [InlineData("<!-- <a href=no> --><!--><a href=x><!-- <a href=no>", "/a/b/x")]
    [InlineData("<script>'<a href=no>'</script><style>/*<a href=no>*/</style><textarea><a href=no></textarea>", "")]
    [InlineData("<script><!-- write('<script></script><a href=no>') --></script><a href=x>", "/a/b/x")]
    [InlineData("<template><a href='{{no}}'></a></template><p title='<a href=no>'><a href=x>", "/a/b/x")]
    [InlineData("<meta http-equiv=Refresh content=\"5; URL = 'x?a&amp;b'\">", "/a/b/x?a&b")]
    [InlineData("<meta http-equiv=refresh content='0,x'>", "/a/b/x")]
    [InlineData("<meta http-equiv=refresh content=30><meta name=refresh content='0;url=no'>", "")]
    public void Links_are_those_that_a_browser_sees(string html, string links) =>
        Assert.Equal(links, Pages.Parse(html).Resolved());

    [Fact]
    public void A_target_is_listed_once_and_is_nofollow_only_if_every_link_to_it_is()
    {
        var page = Pages.Parse(
            "<img src=x><a href=x rel='ugc NoFollow'></a><a href=y rel=nofollow></a><a href=y></a><a href=z rel=nofollow></a>"
            + "<iframe src=f></iframe><link rel=canonical href=/c#top>",
            new() { Assets = true });

        Link[] expected =
        [
            new("x", LinkKind.Page, false, null), new("y", LinkKind.Page, false, null), new("z", LinkKind.Page, true, null),
            new("f", LinkKind.Frame, false, null), new("/c", LinkKind.Canonical, false, null),
        ];
        Assert.Equal(expected, page.Links);
        Assert.Equal("http://site.test/c", page.Canonical);
    }

    [Fact]
    public void Headers_give_a_refresh_and_a_canonical_URL_whatever_the_base()
    {
        var page = Pages.Parse("<base href=/f/>", new()
        {
            RefreshHeader = "0;url=r",
            LinkHeader = "<s,1.css>; rel=preload; title=\"a, <b>\", <c>; rel=\"alternate canonical\"",
        });

        Assert.Equal("/a/b/r /a/b/c", page.Resolved());
        Assert.Equal([LinkKind.Refresh, LinkKind.Canonical], page.Links.Select(link => link.Kind));
        Assert.Equal("http://site.test/a/b/c", page.Canonical);
    }

    [Theory]
    [InlineData("<meta name=ROBOTS content='NOINDEX,NoFollow'>", "", true, true)]
    [InlineData("<meta name=robots content=none>", "", true, true)]
    [InlineData("<meta name=robots content='noindex nofollow'>", "", true, true)]
    [InlineData("<meta name=robots content='max-image-preview: none, nofollow'>", "", false, true)]
    [InlineData("<meta name=robots content=all><meta name=seine content=noindex>", "", true, false)]
    [InlineData("<meta name=otherbot content=noindex>", "", false, false)]
    [InlineData("", "nofollow", false, true)]
    [InlineData("", "otherbot: noindex, nofollow", false, false)]
    [InlineData("", "otherbot: nofollow, SEINE: noindex", true, false)]
    [InlineData("", "otherbot: noindex|nofollow", false, true)]
    [InlineData("", "unavailable_after: Friday, 25 Jun 2030 15:00:00 GMT, noindex", true, false)]
    public void Robots_directives_count_when_they_address_everyone_or_us(string html, string headers, bool noIndex, bool noFollow)
    {
        var page = Pages.Parse(html, new() { RobotsHeaders = headers.Split('|') });

        Assert.Equal((noIndex, noFollow), (page.NoIndex, page.NoFollow));
    }

    [Theory]
    [InlineData("<img src=a srcset='b 1x,c,d 2x, e,' data-src=f>", "a f b c,d e")]
    [InlineData("<picture><source srcset='data:image/gif;base64,AA 1x, a 2x'><img src=b></picture>", "a b")]
    [InlineData("<video src=a poster=b><source src=c><track src=d></video><audio src=e></audio>", "a b c d e")]
    [InlineData("<link rel='shortcut icon' href=a><link rel=preconnect href=no><script src=b></script>", "a b")]
    [InlineData("<object data=a></object><embed src=b><svg><use href='c#i'/></svg><body background=d>", "a b c d")]
    [InlineData("<p style='background:URL( &quot;a&quot; )'><style>@import 'b'; p{x:url(c)}</style>", "a b c")]
    public void Assets_are_listed_when_asked_for(string html, string targets)
    {
        var links = Pages.Parse(html, new() { Assets = true }).Links;

        Assert.Equal(targets.Split(' '), links.Select(link => link.Target));
        Assert.All(links, link => Assert.Equal(LinkKind.Asset, link.Kind));
        Assert.Empty(Pages.Parse(html).Links);
    }

    [Fact]
    public void A_style_sheet_yields_its_URLs_and_nothing_from_comments_or_strings()
    {
        const string Css = """
            @import url("a.css") screen; @import"b.css"; @namespace svg url(http://no.test/);
            /* url(no) */ p::after { content: "url(no)"; background: url( c\(1\).png ), url(data:image/png;base64,AA) }
            q { background: image-set("d.avif" type("image/avif"), '\65 .png' 2x); filter: url(#no); font-family: "no" }
            """;

        var page = Pages.Parse(Css, new() { Assets = true }, "text/css");

        Assert.Equal(["a.css", "b.css", "c(1).png", "d.avif", "e.png"], page.Links.Select(link => link.Target));
        Assert.Empty(page.Text);
    }

    [Theory]
    [InlineData("windows-1251", "/Да?q=Да", "/%D0%94%D0%B0?q=%C4%E0")]
    [InlineData("windows-1252", "/?q=é&#x4E2D;&#x100;", "/?q=%E9%26%2320013%3B%26%23256%3B")]
    [InlineData("shift_jis", "/?q=日本", "/?q=%93%FA%96{")]
    [InlineData("utf-16le", "/?q=é", "/?q=%C3%A9")]
    public void A_query_is_encoded_in_the_charset_of_its_page(string label, string href, string expected)
    {
        var html = Charset.FromLabel(label)!.Encoding.GetBytes($"<a href='{href}'>");

        Assert.Equal(expected, Pages.Parse(html, type: $"text/html; charset={label}").Resolved());
    }
}
