using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class BodyTests : FetchingTest
{
    private static readonly Reply Page = Reply.Html(string.Join(' ', Enumerable.Range(0, 40_000)));

    public static TheoryData<string> Codings =>
        ["gzip", "deflate", "raw deflate", "br", "gzip as deflate", "zstd", "gzip+br", "zstd+gzip"];

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task The_body_is_decoded_and_the_payload_is_kept_as_sent(string coding)
    {
        var reply = Encode(Page, coding);
        foreach (var chunkSize in new int?[] { null, 1000 })
        {
            using var response = await GetAsync(reply with { ChunkSize = chunkSize });

            Assert.Equal(Page.Body.Span, response.Body.Span);
            Assert.Equal(reply.Body.Span, response.Payload.Span);
            Assert.Equal(Page.Body.Span, Archived(response).Response.Http!.Body.Span);
        }

        Assert.Equal(1, Web.Connections);
    }

    [Theory]
    [MemberData(nameof(Codings))]
    public async Task A_coded_body_cut_anywhere_never_gives_part_of_a_page(string coding)
    {
        var page = Reply.Html("<p>A short page, a short page, and its end.</p>");
        var whole = Encode(page, coding);
        for (var length = 1; length < whole.Body.Length; length++)
        {
            Web.Add("/", whole with { Body = whole.Body[..length] });

            var result = await Fetcher.FetchAsync(new(Url("a.test/")), Cancellation);

            Assert.True(
                result.Failure is not null || Text(result.Response!.Body) == Text(page.Body),
                $"cut at {length} of {whole.Body.Length}");
        }
    }

    [Fact]
    public async Task Gzip_may_have_several_members_and_bytes_after_the_last()
    {
        var member = Reply.Html("ab").Encoded("gzip");
        var reply = member with { Body = (byte[])[.. member.Body.Span, .. member.Body.Span, .. "\r\n"u8] };

        using var response = await GetAsync(reply);

        Assert.Equal("abab", Text(response.Body));
        Assert.Equal(reply.Body.Span, response.Payload.Span);
    }

    [Theory]
    [InlineData("gzip", "the body is not valid gzip")]
    [InlineData("br", "the body is not valid br")]
    [InlineData("zstd", "the body is not valid zstd")]
    [InlineData("compress", "the body is coded as compress, which was not asked for")]
    [InlineData("gzip,gzip,gzip,gzip", "the body is coded more than 3 times over")]
    public async Task A_body_that_cannot_be_decoded_is_a_failure(string coding, string detail) =>
        Assert.Equal(new(FailureKind.Protocol, detail), await FailAsync(Page.With("Content-Encoding", coding)));

    [Theory]
    [InlineData(null, null)]
    [InlineData(null, 100)]
    [InlineData("gzip", null)]
    [InlineData("br", 100)]
    [InlineData("zstd", null)]
    public async Task The_size_limit_counts_decoded_bytes_exactly(string? coding, int? chunkSize)
    {
        Options = Options with { MaxSize = 5000 };

        using var response = await GetAsync(OfSize(5000));
        var failure = await FailAsync(OfSize(5001));

        Assert.Equal(5000, response.Body.Length);
        Assert.Equal(new(FailureKind.TooLarge, "the body is larger than 5KB (--max-size)"), failure);

        Reply OfSize(int size) => Encode(Page with { Body = Page.Body[..size], ChunkSize = chunkSize }, coding);
    }

    [Fact]
    public async Task A_bomb_is_dropped_after_its_first_kilobytes()
    {
        var read = 0;
        Throttle = new(Portion: 4_096, TakeAsync: (count, _) =>
        {
            read += count;
            return default;
        });

        var failure = await FailAsync(Reply.Bytes(GzipBomb.OfTenGigabytes(), "text/html").With("Content-Encoding", "gzip"));

        Assert.Equal(FailureKind.TooLarge, failure.Kind);
        Assert.InRange(read, 1, 200_000);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("gzip")]
    public async Task A_request_may_ask_for_the_start_of_a_long_body(string? coding)
    {
        Web.Add("/", Encode(Page, coding));

        using var response = await GetAsync(new FetchRequest(Url("a.test/")) { TruncateAt = 1000 });

        Assert.Equal(Page.Body.Span[..1000], response.Body.Span);
        Assert.True(response.IsTruncated);
        Assert.Null(response.Header("Content-Length"));
    }

    [Theory]
    [InlineData(23, true)]
    [InlineData(24, false)]
    public async Task Zstd_is_offered_and_may_ask_for_a_window_of_8_MiB_at_most(int windowLog, bool isRead)
    {
        // A frame's magic number and header, and one last raw block of two bytes.
        byte[] frame = [0x28, 0xB5, 0x2F, 0xFD, 0, (byte)((windowLog - 10) << 3), 0x11, 0, 0, .. "hi"u8];
        Web.Add("/", Reply.Bytes(frame, "text/plain").With("Content-Encoding", "zstd"));

        var result = await Fetcher.FetchAsync(new(Url("a.test/")), Cancellation);

        Assert.Equal(isRead ? "hi" : "the body is not valid zstd", result.Failure?.Detail ?? Text(result.Response!.Body));
        Assert.EndsWith(", zstd", Web.Requests[0].Header("Accept-Encoding"));
    }
}
