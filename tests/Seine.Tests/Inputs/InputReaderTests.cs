using System.Text;
using Seine.Inputs;
using Seine.Tests.Warc;

namespace Seine.Tests.Inputs;

public sealed class InputReaderTests : InputTest
{
    [Fact]
    public void A_folder_gives_each_of_its_files_in_order_and_passes_over_what_it_cannot_read()
    {
        Save("in/b.txt", "\uFEFF  As it is,\r\n\r\nwith its blanks. \n");
        Save("in/a/page.html.gz", Gzip.Pack("<title>T</title><script>x()</script><p>Main <b>text</b></p>"u8));
        Save("in/c.jsonl", """{"text":"line"}""");
        Save("in/d.png", [0x89, 0x50, 0, 0, 0, 1, 2]);
        Save("in/e.json", """{"name":"settings"}""");
        Save("in/empty", "");
        Save("in/.git/config", "hidden");
        Directory.CreateSymbolicLink(Folder["in/loop"], Folder["in"]);
        File.CreateSymbolicLink(Folder["in/gone"], Folder["absent"]);

        Assert.Equal(
            ["in/a/page.html.gz=Main text", "in/b.txt=  As it is,\r\n\r\nwith its blanks. \n", "in/c.jsonl:1=line", "in/empty="],
            Read(Folder["in"]));
        Assert.Equal(["d.png", "e.json", "gone"], Problems.Select(problem => Path.GetFileName(problem.File)));
    }

    [Fact]
    public void A_missing_input_and_a_folder_with_nothing_readable_are_errors()
    {
        Save("in/a.jsonl", """{"body":"x"}""");

        Assert.Contains("no such file", Assert.Throws<InputException>(() => Read(Folder["absent"])).Message);
        Assert.Contains("The fields are: body", Assert.Throws<InputException>(() => Read(Folder["in"])).Message);
    }

    [Fact]
    public void Whole_files_are_given_as_bytes_while_records_stay_records()
    {
        Save("in/a.png", [0, 1, 2]);
        Save("in/b.html", "<p>x");
        Save("in/c.csv", "x,y\n1,2");
        Save("in/d.csv", "text\none\ntwo");

        var records = InputReader.Read([Folder["in"]], new() { WholeFiles = true }, Problems.Add);

        Assert.Equal(
            [(3, ""), (4, ""), (7, ""), (null, "one"), (null, "two")],
            records.Select(record => (record.WholeFile?.Length, record.Text)));
        Assert.Empty(Problems);
    }

    [Fact]
    public void A_warc_gives_the_text_of_its_pages_and_reports_damage_by_offset()
    {
        byte[] first =
            SampleWarc.Response("http://a.test/", "Content-Type: text/html\r\nContent-Encoding: gzip", Gzip.Pack("<p>Page"u8));
        var path = Save("crawl",
        [
            .. first,
            .. "junk\r\n"u8,
            .. SampleWarc.Response("http://a.test/i", "Content-Type: image/png", [0, 1]),
            .. SampleWarc.Record(
                "response", "http://a.test/404", [.. "HTTP/1.1 404 No\r\nContent-Type: text/plain\r\n\r\nGone"u8]),
            .. SampleWarc.Record("conversion", "http://b.test/", [.. "Wet\n"u8], "Content-Type: text/plain\r\n"),
        ]);

        Assert.Equal(["http://a.test/=Page", "http://b.test/=Wet\n"], Read(path));
        Assert.Contains($"byte {first.Length}", Assert.Single(Problems).Message);
    }

    [Theory]
    [InlineData("warc/commoncrawl/whirlwind.warc.gz")]
    [InlineData("warc/commoncrawl/whirlwind.warc.wet.gz")]
    public void Common_crawls_files_give_their_page(string file) =>
        Assert.Matches("(?s)^https://an.wikipedia.org/wiki/Escopete=.*Guadalachara", Assert.Single(Read(TestData.PathOf(file))));

    [Fact]
    public void Progress_climbs_to_the_total_and_a_second_reading_repeats_records_but_no_problems()
    {
        var lines = "bad\n" + string.Concat(Enumerable.Range(0, 20_000).Select(n => $"{{\"text\":\"record {n}\"}}\n"));
        var path = Save("a.jsonl", lines);
        using var reader =
            new InputReader([path, Save("b.jsonl.gz", Gzip.Pack(Encoding.UTF8.GetBytes(lines))), path], new(), Problems.Add);

        var progress = reader.Read().Select(_ => reader.BytesRead).ToList();

        Assert.Equal(progress.Order(), progress);
        Assert.InRange(progress[0], 1, reader.TotalBytes / 2);
        Assert.Equal(reader.TotalBytes, reader.BytesRead);
        Assert.Equal(Enumerable.Range(0, 40_000), reader.Read().Select(record => (int)record.Index));
        Assert.Equal(2, Problems.Count);
    }
}
