using Seine.Crawling;
using Seine.Parsing;

namespace Seine.Tests.Crawling;

public sealed class FieldRowTests : CrawlTest
{
    private const string Templates = "[fields.'/shop/']\nrows = 'td'\n[fields.'/news/']\ntitle = 'h2'\n";

    [Theory]
    [InlineData("field-rows = '.item'", ".item", ".item")]
    [InlineData("[field_rows]\n'/shop/' = '.product'", ".product", null)]
    [InlineData("", null, null)]
    public void A_config_file_gives_rows_to_all_templates_or_to_one(string toml, string? shop, string? news)
    {
        var fields = Read($"{toml}\n{Templates}").Fields;

        Assert.Equal([shop, news], fields.Select(template => template.Rows));
        Assert.Equal("td", fields[0].Selectors["rows"]);
    }

    [Theory]
    [InlineData("field-rows = '.item'", "there are no fields")]
    [InlineData(Templates + "[field-rows]\n'/shop' = 'tr'", "no fields have the URL pattern '/shop'")]
    [InlineData("field-rows = ['a', 'b']", "write field-rows = ")]
    public void Rows_that_would_do_nothing_are_refused(string toml, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(toml)).Message);

    [Fact]
    public void New_fields_keep_the_rows_until_those_are_cleared()
    {
        var options = Read("field = ['name=h2', 'price=b']", Read("field = 'name=h2'\nfield-rows = 'li'"));

        Assert.Equal("li", Assert.Single(options.Fields).Rows);
        Assert.Null(Assert.Single(Read("field-rows = ''", options).Fields).Rows);
    }

    [Fact]
    public async Task A_folder_remembers_which_fields_have_rows()
    {
        await CrawlAsync(From() with
        {
            Seeds = [Web.Url("a.test/")],
            Fields =
            [
                new FieldTemplate("/", new Dictionary<string, string> { ["heading"] = "h1" }),
                new FieldTemplate("/", new Dictionary<string, string> { ["id"] = "@id", ["price"] = "b" }) { Rows = "ul\nli" },
            ],
        });

        Assert.Equal(
            [("heading", null), ("id price", "ul li")],
            CrawlOptions.Remembered(Folder).Fields
                .Select(template => (string.Join(' ', template.Selectors.Keys), template.Rows)));
    }

    private CrawlOptions Read(string toml, CrawlOptions? earlier = null)
    {
        File.WriteAllText(Scratch["crawl.toml"], toml);
        return (earlier ?? From()).WithConfigFile(Scratch["crawl.toml"]);
    }
}
