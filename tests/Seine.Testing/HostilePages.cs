using System.Text;

namespace Seine.Testing;

/// <summary>A body made of a start, a unit repeated up to a size, and an end.</summary>
public sealed record HostilePage(string Name, string Start, string Unit, string End = "", string ContentType = "text/html")
{
    public byte[] Build(int size)
    {
        var (start, unit, end) = (Encoding.Latin1.GetBytes(Start), Encoding.Latin1.GetBytes(Unit), Encoding.Latin1.GetBytes(End));
        var body = new byte[start.Length + (size / unit.Length * unit.Length) + end.Length];
        start.CopyTo(body, 0);
        for (var at = start.Length; at < body.Length - end.Length; at += unit.Length)
        {
            unit.CopyTo(body, at);
        }

        end.CopyTo(body, body.Length - end.Length);
        return body;
    }
}

/// <summary>The shapes of page on which parsers take quadratic time or unbounded memory.</summary>
public static class HostilePages
{
    private static readonly string Deep = string.Concat(Enumerable.Repeat("<div><span>", 4900));

    public static IReadOnlyList<HostilePage> Shapes { get; } =
    [
        new("endless nesting", "", "<div>"),
        new("endless tags", "", "<b></b>"),
        new("end tags under deep nesting", "<i><table><td>" + Deep, "</i></li></h1>"),
        new("items under deep nesting", Deep, "<li>Some words that fill an item up"),
        new("overlapping tags", "", "<a href=x><b><p>Some words, to fill it up to a length that makes it prose</a></b></p>"),
        new("one huge link", "<a href='?", "\u00e9a", "'>"),
        new("one huge class", "<p class='", "ad-a ", "'>"),
        new("one huge srcset", "<img srcset='", "a 1x,", "'>"),
        new("one huge role", "<p role='", "&amp;", "'>"),
        new("endless attributes", "<a ", "a=b ", ">"),
        new("unclosed comment", "<!--", "--x>"),
        new("unclosed script", "<script>", "<!--<script>"),
        new("unclosed title", "<title>", "</titl"),
        new("endless less-than signs", "", "<"),
        new("false entities", "", "&notaname"),
        new("endless metas", "", "<meta name=date content='1 Foo 2020'>"),
        new("endless headings", "<title>aaaaaaaab</title>", "<h1>aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaac</h1>"),
        new("undeclared legacy charset", "", "\u00c4\u00e0 \u00ed\u00e5\u00f2 <br>"),
        new("unclosed CSS", "", "url(\"\\", ContentType: "text/css"),
        new("endless feed", "<rss>", "<item><title>&lt;b>a</title><link>x</link>", ContentType: "application/rss+xml"),
    ];
}
