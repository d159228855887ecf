using System.IO.Compression;
using System.Text;
using Seine.Warc;

namespace Seine.Tests.Warc;

public sealed class WarcReaderTests
{
    private static readonly byte[][] Three =
        [.. "abc".Select(name => SampleWarc.Response($"http://{name}.test/", "A: b", Noise(300)))];

    [Fact]
    public void All_17_files_of_other_writers_give_their_records_with_right_digests_and_offsets()
    {
        var files = Directory.GetFiles(TestData.PathOf("warc"), "*.warc*", SearchOption.AllDirectories)
            .Where(path => !path.EndsWith(".cdx", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(File.ReadAllBytes)
            .ToList();

        Assert.Equal([4, 2, 2, 1, 1, 1, 1, 1, 6, 6, 3, 3, 2, 6, 6, 6, 6], files.Select(file => ReadAll(file).Records.Count));
        Assert.All(files, file =>
        {
            var (records, damage) = ReadAll(file);
            Assert.Empty(damage);
            Assert.Equal(file.Length, records.Sum(record => record.Length));
            Assert.All(records, record =>
            {
                Assert.Null(record.CheckDigests());
                Assert.DoesNotContain('<', record.TargetUri ?? "");
                using var fromOffset = new WarcReader(new MemoryStream(file) { Position = record.Offset });
                var again = fromOffset.Read()!;
                Assert.Equal((record.Offset, record.Field("WARC-Record-ID")), (again.Offset, again.Field("WARC-Record-ID")));
            });
        });
    }

    [Theory]
    [InlineData("warc/warcio/example.warc.gz", "<title>Example Domain</title>")]
    [InlineData("warc/warcio/example-iana.org-chunked.warc", "<title>Internet Assigned Numbers Authority</title>")]
    public void A_gzipped_or_chunked_response_of_another_writer_gives_its_page(string file, string title)
    {
        var http = ReadAll(File.ReadAllBytes(TestData.PathOf(file))).Records.First(record => record.Type == "response").Http!;
        var page = Encoding.UTF8.GetString(http.Body.Span);

        Assert.Equal(200, http.Status);
        Assert.Contains(title, page);
        Assert.EndsWith("</html>", page.TrimEnd());
    }

    [Fact]
    public void Records_of_every_size_are_found_however_the_file_is_gzipped()
    {
        var blocks = Enumerable.Range(0, 150).Select(n => Noise(n == 149 ? 3_000_000 : n < 9 ? n : 7850 + n)).ToList();
        var records = blocks.Select(block => SampleWarc.Record("resource", "urn:x", block)).ToList();
        var plain = records.SelectMany(bytes => bytes).ToArray();
        byte[] empty = [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 3, 0, .. new byte[8]];
        byte[][] files =
            [plain, [.. empty, .. records.SelectMany(r => Gzip.Pack(r))], Gzip.Pack(plain),
                [.. plain.Chunk(5000).SelectMany(c => Gzip.Pack(c))]];

        Assert.All(
            files,
            file => Assert.True(blocks.Zip(ReadAll(file).Records).Count(p => p.Second.Block.Span.SequenceEqual(p.First)) == 150));
        Assert.Equal(
            records.Select(record => (long)Gzip.Pack(record).Length), ReadAll(files[1]).Records.Select(record => record.Length));
        Assert.All(ReadAll(files[2]).Records, record => Assert.Equal((0, 0), (record.Offset, record.Length)));
    }

    [Theory]
    [InlineData("5\r\nhello\r\n6;x=y\r\n world\r\n0\r\nTrailer: 1\r\n\r\n")]
    [InlineData("B\nhello world\n0\n\n")]
    [InlineData("hello world")]
    public void A_body_has_one_payload_digest_however_it_was_chunked(string stored)
    {
        var digest = $"WARC-Payload-Digest: {SampleWarc.Digest("hello world"u8)}\r\n";

        var record = ReadOne(SampleWarc.Response("urn:x", "transfer-encoding: Chunked", Encoding.UTF8.GetBytes(stored), digest));

        Assert.Equal("hello world"u8, record.Http!.Payload.Span);
        Assert.Null(record.CheckDigests());
    }

    [Theory]
    [InlineData("gzip", typeof(GZipStream))]
    [InlineData("deflate", typeof(ZLibStream))]
    [InlineData("deflate", typeof(DeflateStream))]
    [InlineData("BR", typeof(BrotliStream))]
    public void A_content_coding_is_undone_up_to_a_limit(string coding, Type encoder)
    {
        var (body, encoded) = (new byte[100_000], new MemoryStream());
        using (var stream = (Stream)Activator.CreateInstance(encoder, encoded, CompressionLevel.Optimal)!)
        {
            stream.Write(body);
        }

        var http = ReadOne(SampleWarc.Response("urn:x", $"Content-Encoding: {coding}", encoded.ToArray())).Http!;

        Assert.Equal(body.AsSpan(), http.Body.Span);
        Assert.Equal(
            (InflationEnd.Complete, InflationEnd.PastLimit), (http.DecodeBody(100_000).End, http.DecodeBody(99_999).End));
    }

    [Fact]
    public void Fields_are_found_in_any_case_folded_and_repeated()
    {
        var record = ReadOne(SampleWarc.Response("urn:x", "Link: a\r\nLINK:b", [], "Note: one\r\n\t two\r\n"));

        Assert.Equal("one two", record.Field("note"));
        Assert.Equal(["a", "b"], record.Http!.Headers("link"));
    }

    [Fact]
    public void A_wrong_block_or_payload_digest_is_named()
    {
        byte[] flipped = [.. Three[0]];
        flipped[^10] ^= 1;
        var wrongPayload =
            SampleWarc.Response("urn:x", "A: b", "x"u8, "WARC-Payload-Digest: sha1:3I42H3S6NNFQ2MSVX7XZKYAYSCX5QBYJ\r\n");

        Assert.StartsWith("the block does not match", ReadOne(flipped).CheckDigests());
        Assert.StartsWith("the payload does not match", ReadOne(wrongPayload).CheckDigests());
    }

    [Fact]
    public void A_gzipped_file_cut_at_any_byte_keeps_its_whole_records_and_names_the_offset()
    {
        var (first, second) = (Gzip.Pack(Three[0]), Gzip.Pack(Three[1]));
        for (var kept = 1; kept < second.Length; kept++)
        {
            var (records, damage) = ReadAll([.. first, .. second[..kept]]);

            Assert.Single(records);
            Assert.Equal(first.Length, Assert.Single(damage).Offset);
        }
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 30)]
    [InlineData(true, 300)]
    [InlineData(false, 0)]
    public void Reading_goes_on_after_a_damaged_record(bool gzipped, int damagedByte)
    {
        var parts = Three.Select(record => gzipped ? Gzip.Pack(record) : [.. record]).ToList();
        parts[1][damagedByte] ^= 0x55;

        var (records, damage) = ReadAll([.. parts.SelectMany(part => part)]);

        Assert.Equal(["http://a.test/", "http://c.test/"], records.Select(record => record.TargetUri));
        Assert.Equal(parts[2].Length, records[1].Length);
        Assert.StartsWith($"Damaged WARC at byte {parts[0].Length}: ", Assert.Single(damage).Message);
    }

    [Fact]
    public void A_file_that_is_no_warc_throws_unless_someone_listens_for_damage()
    {
        using var reader = new WarcReader(new MemoryStream([.. "<html>"u8]));

        Assert.Equal(
            "Damaged WARC at byte 0: no WARC record starts here.",
            Assert.Throws<WarcDamageException>(() => reader.Read()).Message);
    }

    [Fact]
    public void A_block_past_the_limit_is_passed_over()
    {
        using var reader = new WarcReader(
            new MemoryStream([.. Three[0], .. SampleWarc.Record("resource", "urn:x", [1])]))
        { MaxBlockLength = 9 };

        Assert.True(reader.Read()!.IsOversize);
        Assert.Equal([1], reader.Read()!.Block.ToArray());
    }

    [Fact]
    public void Any_damage_is_either_reported_or_harmless_to_the_blocks()
    {
        var chunked =
            SampleWarc.Response("urn:x", "Transfer-Encoding: chunked\r\nContent-Encoding: br", "3\r\nabc\r\n0\r\n\r\n"u8);
        byte[][] records = [Three[0], chunked, SampleWarc.Response("urn:y", "Content-Encoding: gzip", Gzip.Pack("text"u8))];
        var blocks = records.Select(record => SampleWarc.Digest(ReadOne(record).Block.Span)).ToList();

        foreach (var file in Damage.Of([.. records.SelectMany(r => r)], 3_000)
            .Concat(Damage.Of([.. records.SelectMany(r => Gzip.Pack(r))], 3_000)))
        {
            foreach (var record in ReadAll(file).Records)
            {
                _ = record.Http?.Body;
                if (record.CheckDigests() is null && record.Field("WARC-Block-Digest") is ['s', 'h', 'a', '2', '5', '6', ':', ..])
                {
                    Assert.Contains(SampleWarc.Digest(record.Block.Span), blocks);
                }
            }
        }
    }

    private static byte[] Noise(int length)
    {
        var bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return bytes;
    }

    private static WarcRecord ReadOne(byte[] file) => Assert.Single(ReadAll(file).Records);

    private static (List<WarcRecord> Records, List<WarcDamageException> Damage) ReadAll(byte[] file)
    {
        using var reader = new WarcReader(new MemoryStream(file));
        var (records, damage) = (new List<WarcRecord>(), new List<WarcDamageException>());
        while (reader.Read(damage.Add) is { } record)
        {
            records.Add(record);
        }

        return (records, damage);
    }
}
