using System.Text;
using Seine.Parsing;

namespace Seine.Tests.Parsing;

public sealed class LimitTests
{
    private static readonly ParseOptions Everything = new() { Assets = true, Anchors = true };

    [Theory]
    [InlineData("<div>", 10_000, "more than 10,000 levels of nesting")]
    [InlineData("<p>", 1_000_000, "more than 1,000,000 elements")]
    [InlineData("<a href={0}>", 100_000, "more than 100,000 links")]
    public void A_page_at_a_limit_is_read_and_one_past_it_is_refused(string unit, int limit, string refusal)
    {
        var html = string.Concat(Enumerable.Range(0, limit).Select(i => string.Format(null, unit, i)));
        var refused = Pages.Parse($"{html}{unit}a");

        Assert.Equal((refusal, "", 0), (refused.Refusal, refused.Text, refused.Links.Count));
        Assert.Null(Pages.Parse($"{html}a").Refusal);
    }

    [Fact]
    public void The_deepest_page_allowed_becomes_Markdown()
    {
        var html = string.Concat(Enumerable.Repeat("<ul><li><blockquote>a", 3000)) + "end";

        Assert.EndsWith("aend\n", MarkdownWriter.Write(Pages.Url, "text/html", Encoding.UTF8.GetBytes(html)));
    }

    /// <summary>At this size, a pass that was quadratic would not end within the test run.</summary>
    [Fact]
    public void Hostile_pages_are_read_in_bounded_memory()
    {
        const int Size = 2 << 20;
        Assert.All(HostilePages.Shapes, shape =>
        {
            var body = shape.Build(Size);
            var before = GC.GetAllocatedBytesForCurrentThread();
            Pages.Parse(body, Everything, shape.ContentType);

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200 << 20);
        });
    }

    [Fact]
    public void No_bytes_make_the_parser_throw_or_leave_a_trace_on_the_next_page()
    {
        const string Known = "<title>T</title><p>a <a href=x>b</a>";
        string?[] types =
            [null, "text/html", "application/xhtml+xml", "text/css", "application/rss+xml", "text/html;charset=utf-16"];
        string[] pieces =
        [
            .. RandomMarkup.Syntax, .. RandomMarkup.Structure, "url(", ")", "@import", "/*", "<link>", "<item>",
            "<?xml", "@charset ", "<meta ", " charset=", "<base href=", "<meta http-equiv=refresh content=0;",
            "<img srcset=", ",", "\0",
        ];
        var random = new Random(2);
        foreach (var html in RandomMarkup.Pages(pieces, count: 4000, longest: 40))
        {
            var body = Encoding.UTF8.GetBytes(html);
            random.NextBytes(body.AsSpan(random.Next(body.Length), Math.Min(body.Length, random.Next(2))));
            var options = Everything with { LinkHeader = html, RefreshHeader = html, RobotsHeaders = [html] };

            Assert.Null(Pages.Parse(body, options, types[random.Next(types.Length)]).Refusal);
            Assert.True(Pages.Parse(Known) is { Title: "T", Text: "a b", Links.Count: 1 }, html);
        }
    }
}
