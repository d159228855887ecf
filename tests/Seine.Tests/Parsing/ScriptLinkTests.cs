using Seine.Parsing;
using Seine.Sitemaps;

namespace Seine.Tests.Parsing;

public sealed class ScriptLinkTests
{
    private static readonly string Prose = string.Concat(Enumerable.Repeat("<p>An ordinary page has something to say.", 12));

    [Theory]
    [InlineData("<link rel=alternate hreflang=de href=/de/><link rel=alternate type=application/rss+xml href=feed>", "Page /de/")]
    [InlineData("<div data-href=/x></div><p data-url='y.html#top' data-link=true data-next=2>", "Guess /x|Guess y.html")]
    [InlineData("<p data-url=item/3?a=1&amp;b=2 data-href='/p/{{id}}' data-uri='a / b'>", "Guess item/3?a=1&b=2")]
    [InlineData("<img data-url=/a.png><style data-href=/a.css></style><template><p data-href=/x></template>", "")]
    [InlineData("<p onclick=\"location='/x'\"><p onclick='window.location.href = &quot;y&quot;; f()'>", "Guess /x|Guess y")]
    [InlineData("<p onclick=\"location.assign('x')\"><p onclick=\"top.location.replace( 'y' )\">", "Guess x|Guess y")]
    [InlineData("<p onclick=\"window.open('\\/x?a=1\\u0026b', '_blank')\">", "Guess /x?a=1&b")]
    [InlineData("<p onclick=\"location='/p/' + id\"><p onclick=\"if (location == 'x') s.replace('y'); a.location = 'z'\">", "")]
    [InlineData("<p onclick=\"if (confirm('Sure?')) location='/delete'\"><p data-url=/delete data-method=post>", "")]
    [InlineData("<a href='javascript:window.open(%27/x%27)'></a><a href='javascript:void(0)'></a>", "Guess /x")]
    [InlineData("<option value=/x><option value=y.php><option value=?p=2><option value=v2/>",
        "Guess /x|Guess y.php|Guess ?p=2|Guess v2/")]
    [InlineData("<option value=3><option value=en><option value=1.5><option value=Europe/Paris><option value=1/2/24>", "")]
    [InlineData("<input value=/x><option value=example.com><option value='Why?'><option>", "")]
    public void What_looks_like_a_link_is_a_guess(string html, string links) => Assert.Equal(links, Links(Prose + html));

    [Fact]
    public void A_real_link_wins_over_a_guess_however_it_is_spelled_and_keeps_its_nofollow() => Assert.Equal(
        [new Link("x", LinkKind.Page, NoFollow: true, null), new Link("/y", LinkKind.Guess, NoFollow: true, null)],
        Pages.Parse("<p data-href=/a/b/x><a href=x rel=nofollow></a><a data-href=/y rel=nofollow data-url=../../y>").Links);

    [Fact]
    public void Guesses_never_take_a_page_past_the_limit_on_links()
    {
        var page = Pages.Parse(string.Concat(Enumerable.Range(0, 100_010).Select(i => $"<p data-href=/{i}>")) + "<a href=x>");

        Assert.Equal((null, 100_000, "x"), (page.Refusal, page.Links.Count, page.Links[0].Target));
    }

    [Theory]
    [InlineData("location.href = '/en/'")]
    [InlineData("<!--\nwindow.location=\"/en/\"\n//-->")]
    [InlineData("// location = '/old/'; if {\n/* location='/older/' */ location.replace('/en/' + window.location.hash);")]
    [InlineData("var a = b || {}; if (a) { c() }\nconst to = '/en/'; document.location = to;")]
    [InlineData("setTimeout(\"location.href='/en/'\", 3000)")]
    [InlineData("setTimeout(() => location.assign(`/en/`), 3000)")]
    [InlineData("window.addEventListener('load', function () { setTimeout(function() { location = '/en/' }, 5) })")]
    [InlineData("(function () { try { location = '/en/' } catch (e) {} })()")]
    [InlineData("function go() { location = '/en/' } window.onload = go")]
    [InlineData("function go() { location = '/en/' }</script><body onload='go()'><script>")]
    [InlineData("</script><body onload=\"location.href='/en/'\"><script>")]
    public void A_page_that_is_only_a_script_redirect_is_a_refresh(string code)
    {
        Assert.Equal("Refresh /en/", Links($"<title>Moved</title><script>{code}</script><p>One moment, please."));
        Assert.Equal("", Links($"<script>{code}</script>{Prose}"));
    }

    [Theory]
    [InlineData("if (!user) location = '/x'")]
    [InlineData("if (user) { start() } else { location = '/x' }")]
    [InlineData("user || location.replace('/x')")]
    [InlineData("button.onclick = function () { location = '/x' }")]
    [InlineData("button.addEventListener('click', () => location = '/x')")]
    [InlineData("function go() { location = '/x' } if (old) go()</script><button onclick=go()><script>")]
    [InlineData("app = { leave() { location = '/x' } }")]
    [InlineData("document.write(\"<a onclick=location='/x';>\")")]
    public void A_redirect_under_a_condition_or_in_a_handler_is_only_a_guess(string code) =>
        Assert.Equal("Guess /x", Links($"<div id=app></div><script>{code}</script>"));

    [Theory]
    [InlineData("<script>var location = 'Paris'; to = '/a'; to += b; location.href = to; location = '/' + lang</script>")]
    [InlineData("<script type=text/template>location = '/x'</script><script src=a.js>location = '/x'</script>")]
    public void Other_code_leads_nowhere(string html) => Assert.Equal("", Links(html));

    [Fact]
    public void Translations_in_a_Link_header_are_links() => Assert.Equal("/de/ /fr/", Pages.Parse("", new()
    {
        LinkHeader = "</de/>; rel=alternate; hreflang=de, </api>; rel=alternate, </fr/>; hreflang=\"fr\"; rel=\"alternate\"",
    }).Resolved());

    [Fact]
    public void Translations_in_a_sitemap_are_pages_and_keep_their_own_dates()
    {
        var sitemap = SitemapReader.Read("""
            <urlset><url><xhtml:link rel="alternate" hreflang="fr" href="/fr/"/><loc>/en/</loc>
            <xhtml:link rel="alternate" hreflang="de" href="/de/"/></url>
            <url><loc>/de/</loc><lastmod>2024-05-01</lastmod></url></urlset>
            """u8.ToArray(), Pages.Url);

        Assert.Equal(
            [("/en/", null), ("/de/", 2024), ("/fr/", null)], sitemap.Pages.Select(p => (p.Url.Path, p.LastModified?.Year)));
    }

    private static string Links(string html) =>
        string.Join('|', Pages.Parse(html).Links.Select(link => $"{link.Kind} {link.Target}"));
}
