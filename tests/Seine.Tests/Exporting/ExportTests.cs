using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Parquet.Serialization;
using Seine.Catalog;
using Seine.Exporting;
using Seine.Parsing;
using Seine.Tests.Crawling;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Tests.Exporting;

public sealed class ExportTests : CrawlTest
{
    private const string Article =
        "<title>=1+1; \"Да\"</title><h1>Nets</h1><p>A <b class=kind>seine</b> hangs upright. <a href=/>More</a>";

    public ExportTests() => Web.Add("a.test/", Article + "<a href=/copy></a><a href=/gone></a><a href=/dead></a>")
        .Add("a.test/copy", Article).Add("a.test/dead", Reply.Reset);

    [Theory]
    [InlineData(false, "", "/ /copy /gone")]
    [InlineData(true, "", "/")]
    [InlineData(false, "4xx,failed", "/gone /dead")]
    [InlineData(false, "200-299", "/ /copy")]
    public async Task A_filter_chooses_the_pages(bool unique, string statuses, string paths)
    {
        var filter = new PageFilter { Unique = unique, Statuses = statuses is "" ? [] : [statuses] };
        var lines = File.ReadLines(await ExportAsync(ExportFormat.Jsonl, filter)).Select(line => JsonElement.Parse(line));
        Assert.Equal(
            paths.Split(' ').Select(path => Web.Url($"a.test{path}")), lines.Select(page => page.GetProperty("url").GetString()));
    }

    [Fact]
    public async Task An_export_whose_name_ends_with_gz_is_packed()
    {
        await CrawlAsync(From("a.test/"));
        Read(crawl => crawl.Export(ExportFormat.Jsonl, Scratch["a.gz"], cancellation: Cancellation));

        using var text = new StreamReader(new GZipStream(File.OpenRead(Scratch["a.gz"]), CompressionMode.Decompress));
        Assert.Equal(3, (await text.ReadToEndAsync(Cancellation)).Count('\n'));
    }

    [Fact]
    public async Task Json_has_the_promised_fields()
    {
        var copy = JsonElement.Parse(File.ReadLines(await ExportAsync(ExportFormat.Jsonl)).ElementAt(1));

        Assert.Equal(
            "url status content_type fetched_at depth referrer redirect_to title text digest simhash "
                + "duplicate_of similarity fields",
            string.Join(' ', copy.EnumerateObject().Take(14).Select(field => field.Name)));
        Assert.Equal(Web.Url("a.test/"), copy.GetProperty("duplicate_of").GetString());
        Assert.Equal("""{"kind":["seine"]}""", copy.GetProperty("fields").GetRawText());
        Assert.Matches(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$", copy.GetProperty("fetched_at").GetString());
    }

    [Fact]
    public async Task No_csv_cell_is_a_formula() =>
        Assert.Contains(",\"'=1+1; \"\"Да\"\"\",", File.ReadAllText(await ExportAsync(ExportFormat.Csv)));

    [Fact]
    public async Task Links_are_listed_by_source_and_target() => Assert.Equal(
        ["source,target,kind,nofollow", $"{Web.Url("a.test/")},{Web.Url("a.test/copy")},link,false"],
        File.ReadLines(await ExportAsync(ExportFormat.Links)).Where((_, line) => line is 0 or 2));

    [Fact]
    public async Task Parquet_reads_back_with_its_types()
    {
        await using var file = File.OpenRead(await ExportAsync(ExportFormat.Parquet));
        var rows = (await ParquetSerializer.DeserializeUntypedAsync(file, cancellationToken: Cancellation)).Data;
        Assert.Equal([200, 200, 404], rows.Select(row => row["status"]));
        Assert.Equal("=1+1; \"Да\"", rows[0]["title"]);
        Assert.IsType<DateTime>(rows[0]["fetched_at"]);
    }

    [Fact]
    public async Task Markdown_has_headings_and_absolute_links()
    {
        var markdown = File.ReadAllText(Path.Combine(await ExportAsync(ExportFormat.Markdown), $"a.test_{Web.Port}", "copy.md"));
        Assert.Contains("\n# Nets\n", markdown);
        Assert.Contains($"[More]({Web.Url("a.test/")})", markdown);
    }

    [Fact]
    public void Markdown_names_stay_in_their_folder_and_never_collide()
    {
        string[] paths =
        [
            "/", "/index", "/index.html", "/INDEX", "/..%2f..%2fetc", "/%2e%2e%5c/x", "/.../...", "/a.md/b", "/a", "/con", "/%00",
            "/?a=/../",
            "/" + new string('é', 900), "/" + new string('é', 901), string.Concat(Enumerable.Repeat("/deep", 900)),
        ];
        var names = new MarkdownNames();

        var files = paths.Select(path => Path.GetFullPath(names.Next(WebUrl.Parse($"http://a.test{path}")), Scratch.Path))
            .ToList();

        Assert.Equal(paths.Length, files.Distinct(StringComparer.OrdinalIgnoreCase).Count());
        Assert.All(files, file =>
        {
            Assert.StartsWith(Scratch["a.test/"], file);
            Directory.CreateDirectory(Path.GetDirectoryName(file)!);
            File.WriteAllText(file, "");
        });
    }

    [Fact]
    public async Task A_wacz_matches_its_manifest_and_its_index_leads_to_the_records()
    {
        using var zip = await ZipFile.OpenReadAsync(await ExportAsync(ExportFormat.Wacz), Cancellation);
        byte[] Entry(string? path) => new BinaryReader(zip.GetEntry(path!)!.Open()).ReadBytes(1 << 20);

        var resources = JsonElement.Parse(Entry("datapackage.json")).GetProperty("resources").EnumerateArray().ToList();
        var index = Encoding.UTF8.GetString(Entry("indexes/index.cdxj")).TrimEnd().Split('\n');

        Assert.Equal((3, 4), (resources.Count, index.Length));
        Assert.All(resources, resource => Assert.Equal(
            $"sha256:{Convert.ToHexStringLower(SHA256.HashData(Entry(resource.GetProperty("path").GetString())))}",
            resource.GetProperty("hash").GetString()));
        Assert.Equal(index.Order(StringComparer.Ordinal), index);
        Assert.StartsWith($"test,a:{Web.Port})/ 20", index[0]);
        Assert.All(index.Select(line => JsonElement.Parse(line.Split(' ', 3)[2])), line =>
        {
            var member = new MemoryStream(
                Entry($"archive/{line.GetProperty("filename")}"), line.GetProperty("offset").GetInt32(),
                line.GetProperty("length").GetInt32());
            Assert.Equal(line.GetProperty("url").GetString(), new WarcReader(member).Read()?.TargetUri);
        });
    }

    [Fact]
    public async Task An_export_cannot_replace_the_crawls_own_files()
    {
        await ExportAsync(ExportFormat.Jsonl);
        Assert.Throws<InputException>(() =>
            Read(crawl => crawl.Export(ExportFormat.Csv, Path.Combine(Folder, "crawl.db"), cancellation: Cancellation)));
    }

    private async Task<string> ExportAsync(ExportFormat format, PageFilter? filter = null)
    {
        var template = new FieldTemplate("/copy$", new Dictionary<string, string> { ["kind"] = ".kind" });
        await CrawlAsync(From("a.test/") with { Retries = 0, Fields = [template] });
        Read(crawl => crawl.Export(format, Scratch["out"], filter, Cancellation));
        return Scratch["out"];
    }
}
