using System.Text;
using Seine.Catalog;
using Seine.Freshness;
using Seine.Pruning;
using Seine.Storage;
using Seine.Tests.Freshness;

namespace Seine.Tests.Pruning;

public sealed class PruneTests : RecrawlTest
{
    private long ArchiveBytes => new DirectoryInfo($"{Folder}/warc").GetFiles().Sum(file => file.Length);

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(2, 0, 2)]
    [InlineData(1, 15, 3)]
    public async Task Old_versions_go_and_their_space_with_them(int keep, int days, int left)
    {
        await StoreFourVersionsAsync();
        var (page, size) = (PageAt("a.test/"), ArchiveBytes);
        var options = new PruneOptions { Keep = keep, OlderThan = TimeSpan.FromDays(days), Time = Clock };

        var foreseen = Prune(options with { DryRun = true });
        Assert.Equal(size, ArchiveBytes);
        Assert.Equal(foreseen, Prune(options));

        Assert.Equal((4 - left, size - foreseen.Bytes), (foreseen.Payloads, ArchiveBytes));
        Assert.Equal(left, Read(crawl => crawl.Versions(page.Url)).Count);
        Assert.Equal(page, PageAt("a.test/"));
        Assert.Contains("dd", BodyOf("a.test/"));
        AssertSound();
        Assert.Equal(1, (await RecrawlAsync()).Unchanged);
        AssertSound();
    }

    [Fact]
    public async Task A_payload_stays_while_another_page_refers_to_it()
    {
        Web.Add("a.test/", Reply.Links("/a", "/b")).Add("a.test/a", Article("Shared"), Article("Second"), Article("Third"));
        Web.Add("a.test/b", Article("Shared"));
        await CrawlAsync(Site);
        await RecrawlAsync();
        await RecrawlAsync();

        Assert.Equal(1, Prune(new()).Payloads);

        Assert.Contains("Shared", BodyOf("a.test/b"));
        Assert.Equal(new PruneSummary(0, 0, 0), Prune(new()));
        AssertSound();
    }

    [Fact]
    public async Task The_next_writer_clears_away_what_a_killed_pruning_left()
    {
        await StoreFourVersionsAsync();
        await File.WriteAllTextAsync($"{Folder}/warc/half.warc.gz", "half", Cancellation);
        using (var catalog = Database.OpenToWrite($"{Folder}/crawl.db", FeatureList.Schema.Catalog))
        {
            catalog.Execute("INSERT INTO discarded_files VALUES ('half.warc.gz')");
        }

        AssertSound();
        await RecrawlAsync();

        Assert.Single(Directory.GetFiles($"{Folder}/warc"));
        Assert.False(Directory.Exists($"{Folder}/uncommitted"));
    }

    [Theory]
    [InlineData(0, 0, "PruneOptions.Keep")]
    [InlineData(1, -1, "PruneOptions.OlderThan")]
    [InlineData(1, 1_000_000, "PruneOptions.OlderThan")]
    public void An_option_out_of_range_is_named(int keep, int days, string property) => Assert.StartsWith(
        property, Assert.Throws<InputException>(() => Prune(new() { Keep = keep, OlderThan = TimeSpan.FromDays(days) })).Message);

    private PruneSummary Prune(PruneOptions options) => Pruner.Prune(Folder, options, cancellation: Cancellation);

    private string BodyOf(string page) => Read(crawl => Encoding.UTF8.GetString(crawl.Body(PageAt(page)).Span));

    /// <summary>Ten days apart, each confirmed once by a 304.</summary>
    private async Task StoreFourVersionsAsync()
    {
        foreach (var topic in new[] { "aa", "bb", "cc", "dd" })
        {
            Clock.Jump(TimeSpan.FromDays(10));
            Serve("a.test/", Article(Prose(topic)));
            await (topic == "aa" ? CrawlAsync(Site) : (Task)RecrawlAsync());
            await RecrawlAsync();
        }
    }
}
