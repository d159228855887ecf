namespace Seine.Tests.Parsing;

/// <summary>Seeded soup of the pieces that HTML is made of.</summary>
internal static class RandomMarkup
{
    /// <summary>The characters and words on which a tokenizer changes its state.</summary>
    public static readonly string[] Syntax =
    [
        "<", "<", ">", ">", "</", "/", "/>", "=", "\"", "'", " ", " ", "\n", "\t", "\f", "!", "?", "-", "--", "<!--", "-->",
        "--!>", "<!", "<![CDATA[", "]]>", "<!DOCTYPE", "<a", "<A ", "</a", "<div ", "<blockquote", "<x-y", "<script>",
        "</script", "<SCRIPT", "<style>", "</style", "<title>", "</title", "<textarea>", "</textarea>", " href",
        " HREF=", " class=", " id", " title=",
        "&", "&amp", "&amp;", "&lt;", "&not", "in;", "&notin;", "&nGt;", "&#", "&#x", "65", "151;", ";", "x", "é", "語", "😀",
        "a run of text that is longer than a vector of bytes",
    ];

    /// <summary>Whole tags in any order, and text that means something in Markdown.</summary>
    public static readonly string[] Structure =
    [
        .. ("p div ul ol li table tr td th caption pre code b em h1 h2 blockquote dl dd span section article main figure form "
            + "header noscript svg math select button").Split(' ').SelectMany(tag => new[] { $"<{tag}>", $"</{tag}>" }),
        "<a href='x(y'>", "</a>", "<br>", "<hr>", "<img src=i alt='a]b'>", "<td colspan=2 rowspan=2>",
        "<ol start=7>", "<div class=ad>", "<div class=comment>", "<div class=post-body>", "<div class=k>", "<nav>", "</nav>",
        "<meta property=og:type content=article>",
        " ", " ", "\n", "word", "word", "`", "```", "*", "_", "[", "](javascript:x)", "!", "|", "\\", "# ", "- ",
        "1. ", "===", "&gt; ", "&lt;script&gt;", "&lt;script&gt;", "é",
        string.Concat(Enumerable.Repeat("A sentence that is long enough to be prose. ", 6)),
    ];

    public static IEnumerable<string> Pages(string[] pieces, int count, int longest)
    {
        var random = new Random(1);
        return Enumerable.Range(0, count).Select(_ => string.Concat(random.GetItems(pieces, random.Next(longest))));
    }
}
