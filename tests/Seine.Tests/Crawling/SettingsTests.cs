using System.Text;
using Seine.Crawling;

namespace Seine.Tests.Crawling;

public sealed class SettingsTests : CrawlTest
{
    private const string Toml = """
        # Größe
        urls = ["a.test"]
        max_pages = 50
        delay = "1.5s"
        exclude = ['\.pdf$', "/größe/"]
        assets = true
        seeds = "more.txt"

        [fields.'/shop/']
        price = ".price"
        """;

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("latin1", "\r")]
    public void A_config_file_reads_the_same_however_it_was_saved(string encoding, string newline)
    {
        File.WriteAllText(Scratch["crawl.toml"], Toml.ReplaceLineEndings(newline), Encoding.GetEncoding(encoding));

        var options = From().WithConfigFile(Scratch["crawl.toml"]);

        Assert.Equal((50, TimeSpan.FromSeconds(1.5), true), (options.MaxPages, options.Delay, options.Assets));
        Assert.Equal([@"\.pdf$", "/größe/"], options.Exclude);
        Assert.Equal(["a.test", Scratch["more.txt"]], [.. options.Seeds, .. options.SeedFiles]);
        Assert.Equal(("/shop/", ".price"), (options.Fields[0].UrlPattern, options.Fields[0].Selectors["price"]));
    }

    [Theory]
    [InlineData("max_page = 5", "no setting 'max_page'. Did you mean max-pages?")]
    [InlineData("[crawl]\ndepth = 1", "under no [heading]")]
    [InlineData("depth = 1\ndelay = 1s", "crawl.toml:2:")]
    [InlineData("delay = 5", "delay: '5' is not a duration")]
    [InlineData("depth = [1, 2]", "takes one value")]
    [InlineData("scope = \"site\"", "not one of prefix, host, domain, all")]
    [InlineData("user = “me:secret”", "straight quotes")]
    public void A_bad_config_file_is_refused_with_its_cause(string toml, string cause)
    {
        File.WriteAllText(Scratch["crawl.toml"], toml);
        var message = Assert.Throws<InputException>(() => From().WithConfigFile(Scratch["crawl.toml"])).Message;
        Assert.Contains(cause, message);
        Assert.DoesNotContain("secret", message);
    }

    [Fact]
    public async Task A_folder_remembers_its_settings()
    {
        File.WriteAllText(Scratch["crawl.toml"], Toml);
        var options = From()
            .WithConfigFile(Scratch["crawl.toml"]) with
        { Seeds = [Web.Url("a.test/")], SeedFiles = [], Delay = TimeSpan.Zero };
        await CrawlAsync(options);

        var remembered = CrawlOptions.Remembered(Folder);

        Assert.Equal(50, remembered.MaxPages);
        Assert.All(CrawlSettings.All, setting => Assert.Equal(setting.Read(options), setting.Read(remembered)));
    }
}
