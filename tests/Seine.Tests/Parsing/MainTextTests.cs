using Seine.Parsing;

namespace Seine.Tests.Parsing;

public sealed class MainTextTests
{
    private const string Herons = "Herons stand still in the shallows until a fish comes within reach of the bill.";
    private const string Trains = "The night train to Vienna leaves at nine and has forty sleeping berths on board.";
    private const string Declared = "<meta property=og:type content=article>";

    private static readonly string Menu = Repeat(60, i => $"<li><a href=/{i}>Department number {i}</a>");
    private static readonly string Notice =
        "We use cookies. " + Repeat(12, i => $"Partner {i} stores details about your device. ");
    private static readonly string Story = Repeat(6, i => $"<p>Paragraph {i}. {Herons}</p>");

    /// <summary>Sites' frames. {0} is the content, {1} a long menu and {2} a long cookie notice.</summary>
    public static TheoryData<string> Templates =>
    [
        "<header>Daily Site</header><nav><ul>{1}</ul></nav><main>{0}</main><aside>{2}</aside><footer>At 12:00:01</footer>",
        "<div id=cookieBar><p>{2}</p></div><ul class=menu>{1}</ul>{0}<div class='ad-slot'>Buy soap</div><p id=footer>12:00</p>",
        "<div><ul>{1}</ul></div><div><p>{2}</p><button>OK</button></div><div>{0}</div><div>Generated at 12:00:01</div>",
        "<div><article>{0}</article><div><ul>{1}</ul></div></div><div>{2}</div><p>Token 8f3a</p>",
        "<table><tr><td class=sidebar><ul>{1}</ul><td>{0}</table><p>{2}<p>© 2026 Daily Site",
        "<div class=sidebar><p>Hello. {2}{2}{2}{2}</p></div><div>{0}</div><aside><p>Hello. {2}{2}{2}{2}</p></aside>",
        "<form><div class='page sidebar-left'><div role=main>{0}<div class=advert>Buy soap</div></div></div></form><p>{2}",
        "<div id=header><h1><a href=/>Daily Site</a></h1></div><div id=content>{0}</div><div>{1}</div><div hidden>{2}</div>",
    ];

    [Theory]
    [MemberData(nameof(Templates))]
    public void A_short_article_is_all_that_is_left_of_any_template(string template)
    {
        foreach (var (title, sentence) in new[] { ("Herons", Herons), ("Night trains", Trains) })
        {
            var content = $"<h1>{title}</h1><p>{sentence}</p><p>The end.</p>";
            var html = $"<title>{title} | Daily Site</title>" + string.Format(null, template, content, Menu, Notice);

            Assert.Equal($"{title}\n\n{sentence}\n\nThe end.", Pages.Parse(html).Text);
        }
    }

    [Theory]
    [MemberData(nameof(Templates))]
    public void A_declared_article_is_its_running_text_in_any_template(string template)
    {
        var content = $"<h1>Herons</h1><p class=byline>By A. Writer</p>{Story}<figure><img src=a><div>A heron</div></figure>"
            + $"<p><a href=/x>Read next: storks</a></p><div class=comments><p>{Trains}</p></div>";
        var html = $"<title>Herons</title>{Declared}" + string.Format(null, template, content, Menu, Notice);

        Assert.Equal(Pages.Parse(Story).Text, Pages.Parse(html).Text);
    }

    [Theory]
    [InlineData("<p>a\n  b&nbsp;c<b>d</b> <i> e</i><p>f<br>g<br><br>h", "a b cd e\n\nf\ng\n\nh")]
    [InlineData("<ul><li>a<li>b</ul><table><tr><th>c<th>d<tr><td>e<td class=share>f</table>", "a\nb\n\nc\td\ne\tf")]
    [InlineData("<p>a<pre>if (x)\r\n    y(); <span class=comment>// z</span></pre>", "a\n\nif (x)\n    y(); // z")]
    [InlineData("a<script>b</script><style>c</style><select><option>d</select><svg><text>e</text></svg>f", "a f")]
    [InlineData("<p>a<span hidden>b</span></p><p style='display:none'>c</p><div role=tabpanel hidden>d</div>", "a\n\nd")]
    [InlineData("<b><p>a</b>b</p></div></span><svg><p>c", "ab\n\nc")]
    [InlineData("<nav><a href=/>Home</a></nav><div id=app></div><footer>At 12:00</footer>", "")]
    [InlineData("<h1>a</h1><section id=cookies>b</section><aside class=footnote>c</aside><aside>d</aside>", "a\n\nb\n\nc")]
    [InlineData($"<h1>Cat</h1><div class=ad>{Trains}</div><noscript>{Trains}</noscript>", "Cat")]
    [InlineData($"<header>Site</header><div><a href=/>Home</a> <a href=/a>About</a></div><p>{Herons}", Herons)]
    public void Text_is_spaced_and_hidden_as_in_a_browser(string html, string text) => Assert.Equal(text, Pages.Parse(html).Text);

    [Theory]
    [InlineData("", "<div class=comment><b>user{0}</b><div class=text>Reply{0}. {1}</div></div>")]
    [InlineData("", "<article><header>user{0}</header><p>Reply{0}. {1}</p></article>")]
    [InlineData("", "<div class=post><div class=postbody>Reply{0}. {1}</div></div>")]
    [InlineData(Declared, "<article><div><div class=message>Reply{0}. {1} {1} {1}</div></div></article>")]
    [InlineData("", "<div class=ad><a href=/{0}>Reply{0}.</a> {1}</div>")]
    [InlineData("", "<div class=card><h2><a href=/{0}>Reply{0}.</a></h2>€9</div>")]
    [InlineData(Declared, "<li><a href=/{0}>Reply{0}. {1}</a>")]
    public void Every_post_of_a_forum_and_item_of_a_listing_is_kept(string head, string item)
    {
        var items = Repeat(8, i => string.Format(null, item, i, i == 2 ? Repeat(9, _ => Herons) : Trains));
        var html = $"{head}<ul class=nav>{Menu}</ul><div><h1>Thread</h1><div>{items}</div></div><footer>Foot</footer>";
        var text = Pages.Parse(html).Text;

        Assert.All(Enumerable.Range(0, 8), i => Assert.Contains($"Reply{i}.", text));
        Assert.DoesNotContain("Department", text);
        Assert.DoesNotContain("Foot", text);
    }

    [Theory]
    [InlineData("")]
    [InlineData(Declared)]
    public void An_edit_of_any_one_word_of_the_content_shows(string head)
    {
        var html = $"{head}<title>T</title><article><h1>WORD</h1>{Story}<h2>WORD</h2><p>{Trains} <span class=date>WORD</span> "
            + "<a href=x>WORD</a><ul><li>WORD</ul><table><tr><td>WORD</table><pre>WORD</pre><p>WORD</p></article>";

        Assert.Equal(8, Pages.Parse(html).Text.AsSpan().Count("WORD"));
    }

    [Theory]
    [InlineData("<div class=ad-wrapper>{0}</div><p>Contact us")]
    [InlineData("<nav><a href=/>Home</a></nav><noscript>{0}</noscript>")]
    [InlineData("<p>Loading</p><div hidden>{0}</div>")]
    public void A_misleading_wrapper_does_not_hide_the_only_prose(string template) =>
        Assert.Contains(Pages.Parse(Story).Text, Pages.Parse(string.Format(null, template, Story)).Text);

    [Fact]
    public void The_article_benchmark_scores_an_F1_of_at_least_94_percent()
    {
        var articles = ArticleSet.Read(TestData.PathOf(ArticleSet.File));
        var score = ArticleSet.Score(
            articles.Select(page => (Pages.Parse(page.Html, type: "text/html;charset=utf-8").Text, page.Truth)));

        Assert.Equal(98, articles.Count);
        Assert.InRange(score.F1, 0.94, 1);
    }

    [Fact]
    public void An_anchor_is_the_label_and_the_words_near_it()
    {
        var page = Pages.Parse(
            $"<p>Before</p><p>{Herons} <a href=a>grey <b>heron</b></a> {Trains}</p><li><a href=b>Storks</a><li><a href=c></a>",
            new ParseOptions { Anchors = true });

        var inProse = "until a fish comes within reach of the bill. grey heron The night train to Vienna leaves at nine and";
        Assert.Equal([inProse, "Storks", null], page.Links.Select(link => link.Anchor?.Nearby));
        Assert.Equal("grey heron", page.Links[0].Anchor?.Label);
    }

    private static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
}
