using System.IO.Compression;
using System.Text;
using Seine.Archiving;
using Seine.Catalog;
using Seine.Storage;
using Seine.Tests.Crawling;
using Seine.Warc;

namespace Seine.Tests.Catalog;

public sealed class ArchiveTests : CrawlTest
{
    private string WarcPath => Assert.Single(Directory.GetFiles(Path.Combine(Folder, "warc")));

    private string CatalogPath => Path.Combine(Folder, "crawl.db");

    [Theory]
    [InlineData(0)]
    [InlineData(65_535)]
    [InlineData(65_536)]
    [InlineData(200_000)]
    public void A_stored_member_is_gzip_that_the_library_reads(int length)
    {
        var content = new byte[length];
        new Random(length).NextBytes(content);
        var read = new MemoryStream();
        new GZipStream(new MemoryStream(GzipMember.Of([], content, [], level: 0)), CompressionMode.Decompress).CopyTo(read);
        Assert.Equal(content, read.ToArray());
    }

    [Fact]
    public async Task A_crawl_without_any_text_verifies()
    {
        Web.Fallback = _ => Reply.Html("");
        await CrawlAsync(From("a.test/"));
        Assert.Empty(Verify().Problems);
    }

    [Fact]
    public async Task One_body_chunked_in_two_ways_is_stored_once()
    {
        var body = Reply.Html($"<p>{new string('x', 5_000)}");
        Web.Add("a.test/1", body with { ChunkSize = 7 }).Add("a.test/2", body with { ChunkSize = 999 });

        await CrawlAsync(From("a.test/1", "a.test/2") with { IgnoreRobots = true });

        var records = Records();
        Assert.Equal(["warcinfo", "response", "request", "revisit", "request"], records.Select(record => record.Type));
        Assert.Equal(records[1].Field("WARC-Record-ID"), records[3].Field("WARC-Refers-To"));
        Assert.Equal(PageAt("a.test/1").Digest, PageAt("a.test/2").Digest);
        Assert.Equal(body.Body.ToArray(), Read(crawl => crawl.Body(PageAt("a.test/2"))).ToArray());
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("br")]
    public async Task The_stored_headers_agree_with_the_stored_bytes(string coding)
    {
        var sent = Reply.Html("<p>Packed").Encoded(coding) with { ChunkSize = 5 };
        Web.Add("a.test/", sent);

        await CrawlAsync(From("a.test/") with { IgnoreRobots = true });

        var http = Records()[1].Http!;
        Assert.Equal((coding, null), (http.Header("Content-Encoding"), http.Header("Transfer-Encoding")));
        Assert.Equal(sent.Body.ToArray(), http.Payload.ToArray());
        Assert.Equal("Packed", PageAt("a.test/").Text);
    }

    [Fact]
    public async Task Restoring_an_old_catalog_moves_the_newer_records_aside_and_destroys_none()
    {
        Web.Add("a.test/", Reply.Links("/later")).Add("a.test/later", "<p>Later");
        await CrawlAsync(From("a.test/") with { Depth = 0 });
        var old = File.ReadAllBytes(CatalogPath);
        var committed = File.ReadAllBytes(WarcPath).Length;
        await CrawlAsync(From());
        var tail = File.ReadAllBytes(WarcPath)[committed..];

        File.WriteAllBytes(CatalogPath, old);
        Assert.True(Verify() is { IsSound: true, UncommittedBytes: > 0 });
        await CrawlAsync(From());

        Assert.Equal(tail, File.ReadAllBytes(Assert.Single(Directory.GetFiles(Path.Combine(Folder, "uncommitted")))));
        Assert.True(Verify() is { IsSound: true, UncommittedBytes: 0 });
        Assert.Equal("Later", PageAt("a.test/later").Text);
    }

    [Fact]
    public void A_full_file_is_followed_by_a_new_one()
    {
        var folder = new FolderLayout(Scratch.Path);
        using var database = Database.OpenToWrite(folder.Catalog, FeatureList.Schema.Catalog);
        using var shelf = new WarcFileSet(folder, database, TimeProvider.System, fileSize: 2_000);
        shelf.Recover();

        var files = Enumerable.Range(0, 5).Select(_ => shelf.Append(new byte[1_000]).FileId).ToList();
        shelf.Sync();

        Assert.Equal([1, 1, 2, 2, 3], files);
        Assert.Equal(
            Directory.GetFiles(folder.Warcs).Sum(path => new FileInfo(path).Length),
            database.Number("SELECT sum(length) FROM warc_files"));
    }

    [Theory]
    [InlineData("flip", "Damaged WARC")]
    [InlineData("cut", "is cut short")]
    [InlineData("delete", "is missing")]
    [InlineData("UPDATE visits SET warc_offset = warc_offset + 1 WHERE id = 2", "is not in the catalog|is missing")]
    [InlineData("UPDATE visits SET status = 201 WHERE id = 2", "status differs")]
    [InlineData("UPDATE payloads SET digest = randomblob(32) WHERE id = 2", "digest differs")]
    [InlineData("UPDATE texts SET text = 'forged'", "does not match its hash")]
    [InlineData("DELETE FROM visits WHERE id = 2", "points to no visit")]
    public async Task Verify_finds_each_kind_of_damage(string damage, string finding)
    {
        Web.Add("a.test/", "<p>Sound");
        await CrawlAsync(From("a.test/"));
        Assert.True(Verify().IsSound);

        var bytes = File.ReadAllBytes(WarcPath);
        bytes[bytes.AsSpan().IndexOf("Sound"u8)] ^= 1;
        Action harm = damage switch
        {
            "flip" => () => File.WriteAllBytes(WarcPath, bytes),
            "cut" => () => File.WriteAllBytes(WarcPath, File.ReadAllBytes(WarcPath)[..^9]),
            "delete" => () => File.Delete(WarcPath),
            _ => () => Change(damage),
        };
        harm();

        Assert.Matches(finding, string.Join('\n', Verify().Problems));
    }

    [Fact]
    public async Task The_documented_views_show_the_pages()
    {
        Web.Add("a.test/", "<title>Home</title><p>Hello<a href=//b.test/></a>");
        await CrawlAsync(From("a.test/"));
        Assert.Equal("Home 200 Hello out_of_scope", Read(crawl => crawl.Database.First(
            "SELECT title || ' ' || status || ' ' || text || ' ' || reason "
            + "FROM seine_pages p JOIN seine_skipped s ON s.referrer = p.url",
            row => row.Text(0))));
    }

    [Fact]
    public async Task No_secret_reaches_the_folder_or_another_host_and_a_resume_asks_for_them()
    {
        Web.Add("a.test/", Reply.Links(Web.Url("b.test/")).With("Set-Cookie", "session=hush4"));
        var options = From("a.test/") with
        {
            Scope = Scoping.CrawlScope.All,
            Credentials = new() { Headers = ["X-Key: hush1"], Cookies = ["id=hush2"], BasicAuth = "me:hush3" },
        };

        await CrawlAsync(options);

        var stored = Encoding.Latin1.GetString(
            [.. File.ReadAllBytes(CatalogPath), .. Records().SelectMany(record => record.Block.ToArray())]);
        Assert.DoesNotMatch($"hush|{Convert.ToBase64String("me:hush3"u8)}", stored);
        Assert.All(Web.Requests, request => Assert.Equal(request.Host == "a.test", request.Head.Contains("hush")));
        Assert.Contains(
            "CrawlOptions.WithoutCredentials", (await Assert.ThrowsAsync<InputException>(() => CrawlAsync(From()))).Message);

        await CrawlAsync(options with { Seeds = [Web.Url("c.test/")] });
        await CrawlAsync(From() with { WithoutCredentials = true });
    }

    private Verification Verify() => Read(crawl => crawl.Verify(cancellation: Cancellation));

    private void Change(string sql)
    {
        using var database = Database.OpenToWrite(CatalogPath, FeatureList.Schema.Catalog);
        database.Script(sql);
    }

    private List<WarcRecord> Records()
    {
        using var file = File.OpenRead(WarcPath);
        using var reader = new WarcReader(file);
        return [.. Enumerable.Range(0, int.MaxValue).Select(_ => reader.Read()).TakeWhile(record => record is not null)
            .OfType<WarcRecord>()];
    }
}
