using System.Text;
using Seine.Parsing;

namespace Seine.Tests.Parsing;

public sealed class HtmlElementTests
{
    private const string Shop = """
        <html lang=en><h2>Shop</h2><ul>
        <li><div class=product id=10 data-sku=k><h2>Blue
          kettle<script>no</script></h2><a name=top>Top</a><a href='kettle#more' title='a, b > c'>More</a><p class=price>9</div>
        <li><div class=product data-sku=p><section><h2>Pot</h2><img src=/pot.png></section><ol><li><a href=lid>Lid</a></ol></div>
        </ul>
        """;

    [Theory]
    [InlineData("h2", "Blue kettle|Pot")]
    [InlineData(".price", "9|null")]
    [InlineData("a@href", "http://site.test/a/b/kettle#more|http://site.test/a/b/lid")]
    [InlineData("img @SRC", "null|http://site.test/pot.png")]
    [InlineData("@data-sku", "k|p")]
    [InlineData(":scope", "Blue kettle TopMore 9|Pot Lid")]
    [InlineData("div", "null|null")]
    [InlineData("> h2", "Blue kettle|null")]
    [InlineData(":scope > h2", "Blue kettle|null")]
    [InlineData(".product h2", "Blue kettle|Pot")]
    [InlineData("li a", "null|Lid")]
    [InlineData("ul h2 , ul p, li>a", "null|Lid")]
    [InlineData("a[title='a, b > c'] + p", "9|null")]
    [InlineData("#\\31 0 p", "9|null")]
    [InlineData(":not(ol, section) > :nth-child(2n + 1)", "Blue kettle|Pot")]
    public void A_selector_matches_within_its_row(string css, string values) =>
        Assert.Equal(values, string.Join('|', Parse(Shop).Select(".product").Select(row => row.Text(css) ?? "null")));

    [Fact]
    public void An_element_gives_its_attributes_and_markup()
    {
        var page = Parse(Shop);
        var row = page.Select(".product")[0];

        Assert.Equal(("en", "k", null), (page.Attribute("html", "lang"), row.Attribute("data-sku"), row.Attribute("href")));
        Assert.Equal("http://site.test/a/b/kettle#more", row.Attribute("a", "href"));
        Assert.Equal("<p class=\"price\">9</p>", Assert.Single(row.Select("p")).Html);
    }

    [Theory]
    [InlineData("")]
    [InlineData("h1 >")]
    [InlineData("//h1")]
    [InlineData("a::text")]
    [InlineData("a@href")]
    public void A_bad_selector_is_named_even_where_there_is_nothing_to_match(string css) =>
        Assert.Contains($"'{css}'", Assert.Throws<InputException>(() => Parse("{}", "application/json").Select(css)).Message);

    [Fact]
    public void What_is_not_HTML_is_empty()
    {
        var page = Parse("""{"a":"<p>b"}""", "application/json");

        Assert.Empty(page.Select("*"));
        Assert.Equal(("", "", null), (page.Text(), page.Html, page.Text(":scope")));
    }

    [Fact]
    public async Task The_page_is_decoded_and_outlives_its_body_and_its_thread()
    {
        byte[] body = [.. "<meta charset=windows-1251><p>"u8, 0xE4, 0xE0];
        var page = HtmlElement.Parse(Pages.Url, "text/html", body);
        Array.Clear(body);
        Parse(Shop);

        Assert.Equal("да", await Task.Run(() => page.Text("p")));
    }

    [Fact]
    public void A_page_past_the_limits_says_which() => Assert.Contains(
        "256 levels", Assert.Throws<InvalidDataException>(() => Parse(string.Concat(Enumerable.Repeat("<div>", 300)))).Message);

    private static HtmlElement Parse(string html, string type = "text/html") =>
        HtmlElement.Parse(Pages.Url, type, Encoding.UTF8.GetBytes(html));
}
