using Seine.Parsing;

namespace Seine.Tests.Parsing;

public sealed class FieldTests
{
    private const string Product = """
        <base href=/shop/><meta name=sku content=42><h1> Blue
        kettle<script>no</script></h1><ul><li>steel<li>1 &lt; 2</ul><table><tr><td>9</table>
        <a href='next#top' title='a@b'>Next</a><a>None</a><script type=application/ld+json>{"a":1}</script>
        """;

    [Theory]
    [InlineData("h1", "Blue kettle")]
    [InlineData("li", "steel|1 < 2")]
    [InlineData("ul", "steel 1 < 2")]
    [InlineData("table > tbody td:first-child, h1", "Blue kettle|9")]
    [InlineData("meta[name=sku]@content", "42")]
    [InlineData("a @href", "http://site.test/shop/next#top")]
    [InlineData("a[title='a@b']", "Next")]
    [InlineData("script[type]", "{\"a\":1}")]
    [InlineData(".absent", "")]
    public void A_field_holds_the_text_or_attribute_of_every_match(string selector, string values) =>
        Assert.Equal(values, string.Join('|', Parse(Product, Template("/a/", selector)).Fields!["name"]));

    [Fact]
    public void Only_templates_that_match_the_URL_apply_and_the_first_to_name_a_field_wins()
    {
        Assert.Null(Parse(Product, Template("/other/", "h1")).Fields);
        Assert.Equal(["9"], Parse(Product, Template("/other/", "h1"), Template("b/$", "td"), Template("", "li")).Fields!["name"]);
    }

    [Theory]
    [InlineData("li", "b", "9||4")]
    [InlineData("li", "@id", "|pot|")]
    [InlineData("li", ":scope", "Kettle 9 12|Pot|Lid 4")]
    [InlineData("tr", "b", null)]
    public void With_rows_a_field_has_one_value_for_each(string rows, string selector, string? values) => Assert.Equal(
        values?.Split('|') ?? [],
        Parse("<b>0</b><li>Kettle <b>9</b> <b>12</b><li id=pot>Pot<li>Lid <b>4</b>", Template("", selector) with { Rows = rows })
            .Fields!["name"]);

    [Theory]
    [InlineData("li >")]
    [InlineData("a@href")]
    [InlineData("")]
    public void A_bad_row_selector_is_named(string rows) => Assert.Contains(
        $"row selector for '/a/' is '{rows}'",
        Assert.Throws<InputException>((Template("/a/", "b") with { Rows = rows }).Validate).Message);

    [Theory]
    [InlineData("*/a/*", "h1", "*/a/*")]
    [InlineData("(a)\\1", "h1", "back-references")]
    [InlineData("/a/", "h1 >", "'h1 >'")]
    [InlineData("/a/", "div[", "'name'")]
    [InlineData("/a/", "//h1", "not a CSS selector")]
    [InlineData("/a/", "a::attr(href)", "a.next@href")]
    [InlineData("/a/", "@href", "not a CSS selector")]
    [InlineData("/a/", "", "not a CSS selector")]
    public void A_bad_pattern_or_selector_is_named(string pattern, string selector, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(Template(pattern, selector).Validate).Message);

    [Theory]
    [InlineData("<div>", 300, "more than 256 levels of nesting to select fields from")]
    [InlineData("<p><b id={0}></p>", 200_000, "to select fields")]
    [InlineData("<p id={0}>", 900_000, "selecting fields takes more than")]
    public void A_page_too_costly_for_a_DOM_keeps_its_links_and_says_why(string unit, int count, string refusal)
    {
        var html = string.Concat(Enumerable.Range(0, count).Select(i => string.Format(null, unit, i)));
        var page = Parse($"<a href=x></a>{html}", Template("", "p"));

        Assert.Contains(refusal, page.Refusal);
        Assert.Null(page.Fields);
        Assert.Single(page.Links);
    }

    private static FieldTemplate Template(string pattern, string selector) =>
        new(pattern, new Dictionary<string, string> { ["name"] = selector });

    private static ParsedPage Parse(string html, params FieldTemplate[] templates) =>
        Pages.Parse(html, new() { Fields = templates });
}
