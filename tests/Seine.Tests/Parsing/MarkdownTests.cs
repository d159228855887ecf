using System.Text;
using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Seine.Parsing;

namespace Seine.Tests.Parsing;

public sealed class MarkdownTests
{
    private static readonly MarkdownPipeline Reader = new MarkdownPipelineBuilder().UsePipeTables().Build();

    [Theory]
    [InlineData(
        "<nav>Menu</nav><h1>A<br>b</h1><p>c <b>d </b><i>e</i><b></b><br>f<h3></h3><h2>g</h2>",
        "# A b\n\nc **d** *e*  \nf\n\n## g")]
    [InlineData("<ul><li>a<ol><li>b<li><p>c<p>d</ol><li>e</ul>f", "- a\n  1. b\n  2. c\n\n     d\n- e\n\nf")]
    [InlineData("<ol start=9><li>a<li>b</ol>", "9. a\n10. b")]
    [InlineData("<blockquote><p>a<p>b</blockquote>c", "> a\n>\n> b\n\nc")]
    [InlineData("<pre><code class=language-c>if (a)\n\n  ``` <b>*b</b>;\n</code></pre>", "````c\nif (a)\n\n  ``` *b;\n````")]
    [InlineData("use <code>a`*b</code> now", "use `` a`*b `` now")]
    [InlineData("<base href=/f/><a href='x (1)#s'>a</a> <a href='javascript:x'>b</a>", "[a](http://site.test/f/x%20%281%29#s) b")]
    [InlineData("<a href=/x><img src=/i alt='a]'></a>", "[![a\\]](http://site.test/i)](http://site.test/x)")]
    [InlineData("<a href=/x><h2>a</h2><p>b</p></a>", "## [a](http://site.test/x)\n\n[b](http://site.test/x)")]
    [InlineData(
        "<table><caption>T</caption><tr><th colspan=2>a<th>b<tr><td rowspan=2>c|d<td><td><p>e<p>f<tr><td><code>g|</code></table>",
        "T\n\n| a | | b |\n| --- | --- | --- |\n| c\\|d | | e f |\n| | `g\\|` |")]
    [InlineData("<table><tr><td><h1>a</h1><p>b<td>c</table>", "# a\n\nb\n\nc")]
    [InlineData("<p>snake_case, R&amp;D and 3.5 - all plain.", "snake_case, R&D and 3.5 - all plain.")]
    public void The_main_content_keeps_its_structure(string html, string markdown) => Assert.Equal(markdown + "\n", Write(html));

    [Theory]
    [InlineData("<script>alert(1)</script> <http://x.test/>")]
    [InlineData("# *a* _b_ `c` ![d](e) [f]: g \\ &amp; &#65; ~~h~~")]
    [InlineData("1. a")]
    [InlineData("- a")]
    [InlineData("> a")]
    [InlineData("a\n===")]
    [InlineData("a|b\n-|-")]
    public void Text_that_looks_like_Markdown_stays_text(string text)
    {
        var html = System.Net.WebUtility.HtmlEncode(text).Replace("\n", "<br>");

        Assert.Equal(text, Markdig.Markdown.ToPlainText(Write(html), Reader).TrimEnd());
        Assert.Equal(text, Markdig.Markdown.ToPlainText(Write(text, "text/plain"), Reader).TrimEnd());
    }

    [Fact]
    public void An_article_starts_with_its_headline()
    {
        var prose = string.Concat(Enumerable.Repeat("Herons wade. ", 30)).Trim();

        Assert.Equal(
            $"# Herons\n\n{prose}\n",
            Write($"<meta property=og:type content=article><title>Herons</title><h1>Herons</h1><div><p>{prose}</div>"));
    }

    [Fact]
    public void Random_markup_loses_no_word_and_yields_no_HTML_or_unsafe_link()
    {
        foreach (var html in RandomMarkup.Pages(RandomMarkup.Structure, count: 5000, longest: 60))
        {
            var markdown = Write(html);
            var isSafe = Markdig.Markdown.Parse(markdown, Reader).Descendants().All(node =>
                node is not (HtmlBlock or HtmlInline)
                && (node is not LinkInline link || link.Url!.StartsWith("http:", StringComparison.Ordinal)));
            var isWhole = markdown.AsSpan().Count("word") >= Pages.Parse(html).Text.AsSpan().Count("word");

            Assert.True(isSafe && isWhole, $"{html}\n{markdown}");
        }
    }

    private static string Write(string body, string type = "text/html") =>
        MarkdownWriter.Write(Pages.Url, type, Encoding.UTF8.GetBytes(body));
}
