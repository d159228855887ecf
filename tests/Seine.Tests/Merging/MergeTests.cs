using System.Security.Cryptography;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Merging;
using Seine.Parsing;
using Seine.Sharing;
using Seine.Storage;
using Seine.Tests.Crawling;

namespace Seine.Tests.Merging;

public sealed class MergeTests : CrawlTest
{
    private static readonly string[] Sites = [.. Enumerable.Range(0, 8).Select(i => $"h{i}.test/")];

    [Fact]
    public async Task Merged_shards_equal_one_crawl_and_keep_each_payload_once()
    {
        Web.Add("/", Reply.Links("/same", "/near", "/moved", "/missing", "/secret")).Add("/moved", Reply.Redirect("/same"));
        Web.Add("/same", Article("same").With("ETag", "\"1\"")).Add("/near", request => Article("near", request.Host));
        Web.Add("/robots.txt", Reply.Text("User-agent: *\nDisallow: /secret"));
        var options = From(Sites) with
        {
            Fields = [new FieldTemplate("", new Dictionary<string, string> { ["head"] = "title" })],
        };
        await CrawlAsync(options with { Folder = Scratch["whole"] });
        var shards = await CrawlShardsAsync(options);
        Assert.Equal(2 * 5 * Sites.Length, Requested.Length);

        var status = Merger.Merge([.. shards, shards[0] + "/"], Folder, cancellation: Cancellation);

        Assert.Equal(Contents(Scratch["whole"]), Contents(Folder));
        Assert.True(status is { Queued: 0, Duplicates: > 8, LastRun.Ending: CrawlEnding.Finished });
        Assert.Empty(Read(crawl => crawl.Verify(cancellation: Cancellation)).Problems);
        Assert.Equal("robots", FateOf("h1.test/secret"));
        await CrawlAsync(CrawlOptions.Remembered(Folder));
        Assert.Equal(2 * 5 * Sites.Length, Requested.Length);
    }

    [Fact]
    public async Task What_firewalls_kept_out_is_queued_in_the_merged_folder_at_its_true_depth()
    {
        var (home, abroad) = (SiteOf(1), SiteOf(2));
        Web.Add(home, Reply.Links(Web.Url(abroad + "far"), Web.Url(abroad + "2")));
        Web.Add(abroad, Reply.Links("/1")).Add("/1", Reply.Links("/2"));
        var shards = await CrawlShardsAsync(From(home, abroad));
        AssertRequested(home, abroad, abroad + "1", abroad + "2");

        Assert.Equal(1, Merger.Merge(shards, Folder, cancellation: Cancellation).Queued);
        await CrawlAsync(CrawlOptions.Remembered(Folder));

        AssertRequested(home, abroad, abroad + "1", abroad + "2", abroad + "far");
        Assert.Equal((1, Web.Url(home)), (PageAt(abroad + "2").Depth, PageAt(abroad + "2").Referrer));
    }

    [Fact]
    public async Task Crossover_follows_links_into_other_shards_last_and_leaves_their_seeds_alone()
    {
        var (home, abroad) = (SiteOf(1), SiteOf(2));
        Web.Add(home, Reply.Links(Web.Url(abroad + "far"), "/own")).Add("/far", Reply.Links(Web.Url(home + "hidden")));

        await CrawlAsync(From(home, abroad) with { Sharing = new() { Shard = new HostShard(1, 2), Crossover = true } });

        Assert.Equal([home, home + "own", abroad + "far", home + "hidden"], Requested);
    }

    [Fact]
    public async Task Recrawls_and_budgets_carry_over_and_a_folder_that_was_merged_before_adds_nothing()
    {
        Web.Add("/", request =>
            request.Header("If-None-Match") is null ? Reply.Links("/news").With("ETag", "\"1\"") : new Reply(304));
        Web.Add("/news", Article("old"));
        var shards = await CrawlShardsAsync(From(Sites));
        Web.Add("/news", Article("new"));
        await Task.WhenAll(
            shards.Select(shard => Recrawler.RunAsync(CrawlOptions.Remembered(shard), RecrawlMode.All, Cancellation)));
        Merger.Merge(shards, Scratch["first"], cancellation: Cancellation);

        Merger.Merge([Scratch["first"], shards[1]], Folder, cancellation: Cancellation);

        Assert.Equal(Contents(Scratch["first"]), Contents(Folder));
        Assert.Equal(
            Sites.Length, Read(crawl => crawl.Database.Number("SELECT count(*) FROM seine_changes WHERE change = 'updated'")));
        Assert.Empty(Read(crawl => crawl.Verify(cancellation: Cancellation)).Problems);
        Assert.Equal(
            CrawlEnding.MaxPages, (await CrawlAsync(From("more.test/") with { MaxPages = 2 * Sites.Length })).LastRun?.Ending);
    }

    [Fact]
    public async Task A_merge_that_fails_leaves_no_crawl_and_its_inputs_as_they_were()
    {
        var shards = await CrawlShardsAsync(From(Sites));
        var warc = Directory.GetFiles(Path.Combine(shards[0], "warc"))[0];
        var bytes = await File.ReadAllBytesAsync(warc, Cancellation);
        await File.WriteAllBytesAsync(warc, bytes[..^100], Cancellation);
        var before = Files(shards);

        var fault = Assert.Throws<SeineException>(() => Merger.Merge(shards, Folder, cancellation: Cancellation));

        Assert.Contains(warc, fault.Message);
        Assert.Equal(before, Files(shards));
        Assert.Throws<InputException>(() => CrawlFolder.Open(Folder));
        Assert.Throws<InputException>(() => Merger.Merge([shards[0]], shards[1], cancellation: Cancellation));
        await File.WriteAllBytesAsync(warc, bytes, Cancellation);
        Assert.Equal(Sites.Length, Merger.Merge(shards, Folder, cancellation: Cancellation).Pages);
    }

    /// <summary>A reader keeps the log from being folded in, as a full disk does.</summary>
    [Fact]
    public async Task A_merge_hands_over_no_catalog_that_still_lies_partly_in_its_log()
    {
        var shards = await CrawlShardsAsync(From(Sites));
        Database? reader = null;
        void Hold(double _) =>
            reader ??= Database.OpenToRead(Scratch["crawl/unfinished-merge/crawl.db"], FeatureList.Schema.Catalog);

        var fault = Assert.Throws<SeineException>(() => Merger.Merge(shards, Folder, Hold, Cancellation));

        reader?.Dispose();
        Assert.Contains("make room", fault.Message);
        Assert.Equal(Sites.Length, Merger.Merge(shards, Folder, cancellation: Cancellation).Pages);
    }

    /// <summary>If this fails for a new table, name its ids as Replay does, or list it in CarriedTables as not carried.</summary>
    [Fact]
    public void Every_table_that_is_carried_over_has_only_ids_that_a_merge_translates()
    {
        using var database = Database.OpenToWrite(Scratch["empty.db"], FeatureList.Schema.Catalog);
        var ids = TableCopier.In(database, FeatureList.Schema).SelectMany(table => TableCopier.ColumnsOf(table, database)
            .Where(column => column == "id" || column.EndsWith("_id", StringComparison.Ordinal))
            .Except(["url_id", "referrer_id", "parent_id", "visit_id", "text_id"]).Select(column => $"{table}.{column}"));

        // These ids refer to nothing.
        Assert.Equal(["allowance.id", "outbox.id"], ids);
    }

    private static Reply Article(string stem, string ending = "") => Reply.Html(
        $"<html lang=en><title>{stem}</title><p>{string.Join(' ', Enumerable.Range(0, 200).Select(i => $"{stem}{i}"))} {ending}");

    private static string SiteOf(int shard) => Sites.First(site => new HostShard(shard, 2).Holds(site.TrimEnd('/')));

    private static List<string> Files(string[] folders) =>
    [
        .. folders.SelectMany(folder => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)).Order()
            .Select(path => $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"),
    ];

    /// <summary>
    /// Every column of every visit that does not tell when or where it was stored, and then the pages and the counts.
    /// </summary>
    private static List<string> Contents(string folder)
    {
        using var crawl = CrawlFolder.Open(folder);
        var columns = crawl.Database.All(
            """
            SELECT 'quote(' || name || ')' FROM pragma_table_info('visits') WHERE name NOT GLOB '*id' AND name NOT GLOB 'warc*'
              AND name NOT IN ('fetched_at', 'elapsed', 'links')
            """,
            row => row.Text(0));
        var rows = crawl.Database.All(
            $"""
            SELECT url || {string.Join(" || ", columns)} FROM visits JOIN urls ON urls.id = url_id
            UNION ALL SELECT 'payloads ' || count(*) FROM payloads
            UNION ALL SELECT kind || name || count FROM tallies WHERE count > 0
            """,
            row => row.Text(0));
        var pages = crawl.Pages().ToList().Select(page =>
            $"{(page.Url, page.Depth, page.Text, page.Digest, page.DuplicateOf, page.RedirectTo)} "
            + $"{string.Join(' ', crawl.Links(page))}");
        return [.. rows.Concat(pages).Order(StringComparer.Ordinal)];
    }

    private async Task<string[]> CrawlShardsAsync(CrawlOptions options)
    {
        string[] folders = [Scratch["shard1"], Scratch["shard2"]];
        await Task.WhenAll(folders.Select((folder, i) =>
            CrawlAsync(options with { Folder = folder, Sharing = new() { Shard = new HostShard(i + 1, 2) } })));
        return folders;
    }
}
