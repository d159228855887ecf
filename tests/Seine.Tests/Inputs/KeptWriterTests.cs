using System.Text;
using Parquet.Serialization;
using Seine.Inputs;
using Seine.Tests.Warc;

namespace Seine.Tests.Inputs;

public sealed class KeptWriterTests : InputTest
{
    [Fact]
    public void Json_lines_come_out_byte_for_byte_from_several_files()
    {
        var first = Save("a.jsonl", "{ \"text\" : \"\\u00e9\", \"n\": 1.0 }\r\nbad\n{\"text\":\"drop\"}\n{\"text\":\"last\"}");

        Keep([first, Save("b.jsonl", "{\"text\":\"b\"}\n")], "out/kept.jsonl.gz");

        Assert.Equal(
            "{ \"text\" : \"\\u00e9\", \"n\": 1.0 }\r\n{\"text\":\"last\"}\n{\"text\":\"b\"}\n",
            Encoding.UTF8.GetString(Gzip.Unpack(File.ReadAllBytes(Folder["out/kept.jsonl.gz"]))));
    }

    [Fact]
    public void Csv_rows_come_out_under_one_header_or_apart_if_the_headers_differ()
    {
        var first = Save("a.csv", "\uFEFFid;text\r\n1;\"a\n\"\"b\"\"\"\r\n2;drop\r\n");

        Keep([first, Save("b.csv", "id;text\n3;c\n")], "kept.csv");
        Keep([first, Save("other/a.csv", "text,id\nd,4\n")], "apart");

        Assert.Equal("\uFEFFid;text\r\n1;\"a\n\"\"b\"\"\"\r\n3;c\n"u8, File.ReadAllBytes(Folder["kept.csv"]));
        Assert.Equal(["1=a\n\"b\"", "4=d"], Read(Folder["apart"]).Order());
    }

    [Fact]
    public async Task Parquet_rows_come_out_with_all_their_columns()
    {
        Row[] rows =
        [
            new() { Id = 1, Text = "one", Score = 0.5, Tags = ["a", "b"] },
            new() { Id = 2, Text = "drop", Score = 1, Tags = ["c"] },
            new() { Id = 3, Text = null, Tags = ["d"] },
            new() { Id = 4, Text = "four", Tags = [] },
            new() { Id = 5, Text = "five", Score = 2, Tags = ["e"] },
        ];
        var cancel = TestContext.Current.CancellationToken;
        await ParquetSerializer.SerializeAsync(rows, Folder["a.parquet"], new() { RowGroupSize = 4 }, cancellationToken: cancel);

        Keep([Folder["a.parquet"]], "kept.parquet");

        Assert.Equal(3, Assert.Single(Problems).Line);
        Assert.Equal(["1=one", "4=four", "5=five"], Read(Folder["kept.parquet"]));
        var kept = await ParquetSerializer.DeserializeAsync<Row>(Folder["kept.parquet"], cancellationToken: cancel);
        var all = (await ParquetSerializer.DeserializeAsync<Row>(Folder["a.parquet"], cancellationToken: cancel)).Data;
        Assert.Equivalent(new[] { all[0], all[3], all[4] }, kept.Data, strict: true);
        Assert.Contains("as Parquet", Assert.Throws<InputException>(() => Read(Save("cut.parquet", "PAR1 and no more"))).Message);
    }

    [Fact]
    public void A_warc_loses_only_the_records_that_were_dropped()
    {
        byte[][] records =
        [
            SampleWarc.Record("warcinfo", "urn:x", [1]),
            SampleWarc.Response("http://a.test/", "Content-Type: text/plain", "keep"u8),
            SampleWarc.Response("http://b.test/", "Content-Type: text/plain", "drop"u8),
        ];

        Keep([Save("a.warc", [.. records.SelectMany(record => record)])], "kept.warc.gz");

        Assert.Equal([.. Gzip.Pack(records[0]), .. Gzip.Pack(records[1])], File.ReadAllBytes(Folder["kept.warc.gz"]));
    }

    [Fact]
    public void Documents_are_copied_into_a_folder_or_listed_as_json_lines()
    {
        Save("in/deep/a.html", "<p>page");
        Save("in/b.txt", "drop");
        Save("in/c.jsonl", "{\"id\":\"c\",\"text\":\"line\",\"more\":1}\n{\"text\":\"drop\"}\n");

        Keep([Folder["in"]], "out");
        Keep([Folder["in"]], "out.jsonl");

        Assert.Equal(["c=line", "out/deep/a.html=page"], Read(Folder["out"]));
        Assert.Equal("<p>page", File.ReadAllText(Folder["out/deep/a.html"]));
        Assert.Equal(["c=line", "in/deep/a.html=page"], Read(Folder["out.jsonl"]));
    }

    [Fact]
    public void Nothing_is_written_over_an_input_into_a_full_folder_or_after_an_input_changed()
    {
        var path = Save("a.jsonl", "{\"text\":\"a\"}\n");
        using var reader = new InputReader([path], new(), Problems.Add);
        Assert.Single(reader.Read());
        File.AppendAllText(path, "{\"text\":\"b\"}\n");

        Assert.Contains("same extension", Assert.Throws<InputException>(() => new KeptWriter(reader, Folder["b.csv"])).Message);
        Assert.Contains("not empty", Assert.Throws<InputException>(() => new KeptWriter(reader, Folder.Path)).Message);
        Assert.Contains(
            "changed", Assert.Throws<SeineException>(() => new KeptWriter(reader, Folder["b"]).Write(_ => true)).Message);
        Assert.Single(Directory.GetFileSystemEntries(Folder.Path));
    }

    /// <summary>Keeps every record whose text is not "drop".</summary>
    private void Keep(string[] inputs, string output)
    {
        using var reader = new InputReader(inputs, new(), Problems.Add);
        var writer = new KeptWriter(reader, Folder[output]);
        var kept = reader.Read().Where(record => record.Text != "drop").Select(record => record.Index).ToHashSet();

        Assert.Equal(kept.Count, writer.Write(kept.Contains));
    }

    private sealed class Row
    {
        public int Id { get; set; }

        public string? Text { get; set; }

        public double? Score { get; set; }

        public List<string>? Tags { get; set; }
    }
}
