using System.Text;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using Seine.Bench.Crawling;
using Seine.Parsing;
using Seine.Testing;
using Seine.Urls;

namespace Seine.Bench.Parsing;

internal sealed class TextBenchmark : IBenchmark
{
    private const string Apart = "br, button, caption, dd, div, dt, h1, h2, h3, h4, h5, h6, li, p, pre, td, th";

    private static readonly WebUrl Url = WebUrl.Parse("http://site.test/");

    public string Name => "text";

    public string Summary => "Main text: F1 on Zyte's article benchmark (in SEINE_TEST_DATA), and words kept from four manuals";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var held = ScoreArticles();
        Console.WriteLine($"\n{"Manual",-20} {"pages",6} {"content kept",13} {"text in content",16}");
        foreach (var manual in Site.All)
        {
            var selector = Manual.ContentSelector(manual);
            var pages = (await Manual.PagesAsync(manual))
                .Select(html => (Content: ContentWords(html, selector), Text: ArticleSet.Shingles(MainText(html), 1)))
                .Where(page => page.Content.Count > 0)
                .Select(page => (
                    Kept: ArticleSet.ShareFound(page.Content, page.Text),
                    Clean: page.Text.Count == 0 ? 1 : ArticleSet.ShareFound(page.Text, page.Content)))
                .ToList();
            var kept = pages.Average(page => page.Kept);
            Console.WriteLine($"{manual.Package,-20} {pages.Count,6} {kept,13:P1} {pages.Average(page => page.Clean),16:P1}");
            held &= kept >= 0.95;
        }

        return held;
    }

    private static bool ScoreArticles()
    {
        if (Environment.GetEnvironmentVariable("SEINE_TEST_DATA") is not { Length: > 0 } data)
        {
            Console.WriteLine("The articles are not scored: SEINE_TEST_DATA does not name the folder of public test sets.");
            return false;
        }

        var articles = ArticleSet.Read(Path.Combine(data, ArticleSet.File));
        var pages = articles.Select(page => (MainText(page.Html), page.Truth)).ToList();
        Console.WriteLine($"{"Articles",-20} {"pages",6} {"precision",10} {"recall",7} {"F1",6}");
        foreach (var (name, half) in new (string, int?)[] { ("tuned on", 0), ("held out", 1), ("all", null) })
        {
            var part = pages.Where((_, i) => half is null || i % 2 == half).ToList();
            var (precision, recall, f1) = ArticleSet.Score(part);
            Console.WriteLine($"{name,-20} {part.Count,6} {precision,10:F3} {recall,7:F3} {f1,6:F3}");
        }

        return ArticleSet.Score(pages).F1 >= 0.94;
    }

    private static string MainText(byte[] html) =>
        PageParser.Parse(Url, "text/html; charset=utf-8", html, ParseOptions.Default).Text;

    /// <summary>The words of the content element, as AngleSharp reads them.</summary>
    private static Dictionary<string, int> ContentWords(byte[] html, string selector)
    {
        using var document = new HtmlParser().ParseDocument(Encoding.UTF8.GetString(html));
        var apart = document.QuerySelectorAll(Apart).ToHashSet();
        var text = new StringBuilder();
        void Append(INode node)
        {
            var gap = node is IElement element && apart.Contains(element) ? " " : "";
            text.Append(gap).Append((node as IText)?.Data);
            foreach (var child in node.ChildNodes.Where(child => child.NodeName is not ("SCRIPT" or "STYLE")))
            {
                Append(child);
            }

            text.Append(gap);
        }

        if (document.QuerySelector(selector) is { } content)
        {
            Append(content);
        }

        return ArticleSet.Shingles(text.ToString(), 1);
    }
}
