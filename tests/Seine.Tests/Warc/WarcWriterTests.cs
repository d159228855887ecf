using System.Text;
using Seine.Warc;

namespace Seine.Tests.Warc;

/// <summary>These use only public names.</summary>
public sealed class WarcWriterTests
{
    private const string Url = "http://a.test/ü";

    private static readonly byte[] Request = [.. "GET / HTTP/1.1\r\nHost: a.test\r\n\r\n"u8];
    private static readonly byte[] Response = [.. "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n"u8];

    [Theory]
    [InlineData("a.warc", 'W')]
    [InlineData("a.warc.gz", 0x1F)]
    public void Every_type_of_record_reads_back_with_its_fields_and_digests(string name, int firstByte)
    {
        using var folder = new TempFolder();
        var date = new DateTimeOffset(2024, 5, 1, 12, 0, 0, TimeSpan.FromHours(2));
        List<string> ids = [];
        using (var writer = new WarcWriter(folder[name]))
        {
            ids.Add(writer.WriteWarcinfo([new("software", "Test/1")]));
            ids.Add(writer.WriteResponse(Url, Response, new() { Date = date, Fields = [new("WARC-IP-Address", "::1")] }));
            ids.Add(writer.WriteRequest(Url, Request, new() { ConcurrentTo = ids[1] }));
            ids.Add(writer.WriteResource("urn:x:1", "image/png", new byte[100_000]));
            ids.Add(writer.WriteMetadata(Url, [new("outlink", "b"), new("outlink", "c")]));
        }

        using var reader = new WarcReader(folder[name]);
        var records = reader.Records().ToList();

        Assert.Equal(firstByte, File.ReadAllBytes(folder[name])[0]);
        Assert.Equal(["warcinfo", "response", "request", "resource", "metadata"], records.Select(record => record.Type));
        Assert.Equal(ids, records.Select(record => record.Id));
        Assert.All(records, record => Assert.Equal((null, true), (record.CheckDigests(), record.Length > 0)));
        Assert.Equal((Url, date, "::1"), (records[1].TargetUri, records[1].Date, records[1].Field("warc-ip-address")));
        Assert.Equal("hi"u8, records[1].Http!.ReadBody().Span);
        Assert.Equal("sha256:R5BUGRTER5VZNX4J3WUQDRIXNMIKNWBZMHOTYGWIRNM3FXBSPKSA====", records[1].Field("WARC-Payload-Digest"));
        Assert.Contains(new("WARC-Concurrent-To", ids[1]), records[2].Fields);
        Assert.Equal("outlink: b\r\noutlink: c\r\n"u8, records[4].Block.Span);
        Assert.Throws<IOException>(() => new WarcWriter(folder[name]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_records_of_other_writers_are_copied_unchanged(bool gzip)
    {
        var (copy, originals) = (new MemoryStream(), new List<WarcRecord>());
        using (var writer = new WarcWriter(copy, gzip))
        {
            foreach (var path in Directory.GetFiles(TestData.PathOf("warc"), "*.warc*", SearchOption.AllDirectories))
            {
                using var reader = new WarcReader(path);
                originals.AddRange(path.EndsWith(".cdx", StringComparison.Ordinal) ? [] : reader.Records());
            }

            originals.ForEach(writer.Write);
        }

        var copies = ReadBack(copy);

        Assert.Equal(57, copies.Count);
        Assert.Equal(originals.SelectMany(record => record.Fields), copies.SelectMany(record => record.Fields));
        Assert.Equal(originals.Select(record => record.Block.ToArray()), copies.Select(record => record.Block.ToArray()));
        Assert.All(copies, record => Assert.NotNull(record.Date));
    }

    [Fact]
    public void A_record_that_would_be_malformed_is_refused_and_writes_nothing()
    {
        var file = new MemoryStream();
        using var writer = new WarcWriter(file, gzip: false);
        (Action Write, string Cause)[] mistakes =
        [
            (() => writer.WriteResponse(Url, "<html>"u8.ToArray()), "not an HTTP response"),
            (() => writer.WriteResponse(Url, Request), "not an HTTP response"),
            (() => writer.WriteRequest(Url, Request.AsMemory(..^2)), "a blank line"),
            (() => writer.WriteRequest("/a:b", Request), "absolute URI"),
            (() => writer.WriteRequest($"{Url}\r\nA:b", Request), "absolute URI"),
            (() => writer.WriteResource(Url, "a/b\nC: d", Request), "one line"),
            (() => writer.WriteMetadata(Url, [new("a b", "c")]), "not a field name"),
            (() => writer.WriteRequest(Url, Request, new() { Fields = [new("A", "b\r\n\r\n")] }), "one line"),
            (() => writer.WriteRequest(Url, Request, new() { Fields = [new("content-length", "1")] }), "sets content-length"),
            (() => writer.WriteRequest(Url, Request, new() { ConcurrentTo = "7" }), "WARC-Record-ID"),
        ];

        Assert.All(mistakes, mistake => Assert.Contains(mistake.Cause, Assert.Throws<ArgumentException>(mistake.Write).Message));
        Assert.Equal(0, file.Length);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Threads_may_share_a_writer(bool gzip)
    {
        var file = new MemoryStream();
        using var writer = new WarcWriter(file, gzip);

        Parallel.For(0, 2000, i => writer.WriteResource($"urn:{i}", "text/plain", Encoding.UTF8.GetBytes($"urn:{i}")));

        Assert.Equal(2000, ReadBack(file).Count(record => record.TargetUri == Encoding.UTF8.GetString(record.Block.Span)));
    }

    [Fact]
    public void Content_that_is_not_whole_is_never_handed_over_as_if_it_were()
    {
        var (file, packed) = (new MemoryStream(), Gzip.Pack(new byte[5000]));
        using var writer = new WarcWriter(file, gzip: false);
        byte[] response = [.. "HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n\r\n"u8, .. packed];
        writer.WriteResponse(Url, response);
        writer.WriteResponse(Url, response.AsMemory(..^15));
        var records = ReadBack(file);
        using var small = new WarcReader(new MemoryStream(file.ToArray())) { MaxBlockLength = 10 };
        using var cut = new WarcReader(new MemoryStream(file.ToArray()[..^20]));

        Assert.Equal(5000, records[0].Http!.ReadBody(5000).Length);
        Assert.Contains("longer than 4999", Assert.Throws<InvalidDataException>(() => records[0].Http!.ReadBody(4999)).Message);
        Assert.Contains("damaged", Assert.Throws<InvalidDataException>(() => records[1].Http!.ReadBody()).Message);
        Assert.Contains(
            "MaxBlockLength", Assert.Throws<InvalidDataException>(() => writer.Write(small.Records().First())).Message);
        Assert.Equal(records[1].Offset, Assert.Throws<WarcDamageException>(() => cut.Records().Count()).Offset);
    }

    private static List<WarcRecord> ReadBack(MemoryStream file)
    {
        using var reader = new WarcReader(new MemoryStream(file.ToArray()));
        return [.. reader.Records()];
    }
}
